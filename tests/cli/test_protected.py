"""Checks that no output replaces or deletes a bake's files, or the input files that the bake was made from.

A file is "kept" when it is renamed to NAME.kept.EXT before it is replaced. SMALL is a list of --set flags that make a
bake quick. `code` is the expected exit code: 1 for a failed check, 2 for invalid input and 3 for an I/O error.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import json
import os
import struct
import unittest

import jsonschema
from PIL import Image

from support.programs import FELTBAKE, FELTVIEW, ROOT, SMALL, ProgramTest, hashes, read_image, settings

# These export flags give small textures and a coarse sphere, for speed.
QUICK = ["--texture-size", "64", "--segments", "8"]
# This is OBJ text that uses the material "cloth" from a.mtl.
TETRAHEDRON = """mtllib a.mtl
v 0 0 0\nv 30 0 0\nv 0 30 0\nv 0 0 30\nvt 0 0\nvt 1 0\nvt 0 1
usemtl cloth\nf 1/1 3/2 2/3\nf 1/1 2/2 4/3\nf 1/1 4/2 3/3\nf 2/1 3/2 4/3
"""


class Protected(ProgramTest):
    def write_image(self, name, color="red"):
        """Writes an image of one solid colour."""
        (self.dir / name).parent.mkdir(exist_ok=True)
        Image.new("RGB", (64, 32), color).save(self.dir / name)

    def bake_project(self):
        """Bakes `b` from every kind of input: two configs, a decal image, and a model with a material and a texture."""
        self.write_image("logo.png")
        self.write_image("cloth.png", "blue")
        (self.dir / "a.obj").write_text(TETRAHEDRON)
        (self.dir / "a.mtl").write_text("newmtl cloth\nmap_Kd cloth.png\n")
        (self.dir / "base.json").write_text('{"mapping": "mesh", "mesh": {"file": "a.obj"}}')
        (self.dir / "ball.json").write_text('{"extends": "base.json", "decals": [{"image": "logo.png"}]}')
        self.bake("b", "ball.json", "--format", "png")

    def assert_overwrite_refused(self, *command):
        """Asserts that the command refuses to overwrite a file, and changes nothing in the test's folder."""
        with self.subTest(command[1:]):
            before = hashes(self.dir)
            self.assert_refused(self.run_program(*command, code=2), "will not overwrite")
            self.assertEqual(hashes(self.dir), before)

    def links_to(self, name, extension):
        """Creates a symbolic link and a hard link to the file `name`, and yields their paths."""
        for kind, make_link in [("soft", os.symlink), ("hard", os.link)]:
            link = self.dir / f"{kind}-{name.replace('/', '-')}{extension}"
            make_link(self.dir / name, link)
            yield link

    def test_a_depfile_cannot_overwrite_an_input_or_a_bake(self):
        self.bake_project()
        names = ["ball.json", "base.json", "logo.png", "a.obj", "a.mtl", "cloth.png", "b/manifest.json", "b/albedo.png"]
        for name in names:
            for path in [name, *self.links_to(name, ".d")]:
                self.assert_overwrite_refused(FELTBAKE, "bake", "ball.json", "-o", "b", "--quiet", *SMALL, "--depfile",
                                              path)
        self.feltbake("bake", "-o", "new", *SMALL, "--depfile", "new/strays.bin", code=2)
        self.feltbake("verify", "new")

    @unittest.skipUnless(FELTVIEW.exists(), "the viewer is not built")
    def test_a_screenshot_cannot_overwrite_an_input_or_a_bake(self):
        self.bake_project()
        self.bake("other", "--format", "exr")
        view = [FELTVIEW, "b", "--size", "8x8"]
        for name in ["logo.png", "cloth.png", "b/albedo.png", "other/albedo.exr", "absent/../logo.png"]:
            self.assert_overwrite_refused(*view, "--screenshot", name)
        for name in ["ball.json", "a.obj", "b/albedo.png"]:
            for link in self.links_to(name, ".png"):
                self.assert_overwrite_refused(*view, "--contact-sheet", link)
        # A turntable numbers its frames, so its second frame would be written through this link.
        (self.dir / "turn_0001.png").symlink_to("logo.png")
        self.assert_overwrite_refused(*view, "--screenshot", "turn.png", "--turntable", "2")
        (self.dir / "sky.exr").write_bytes((self.dir / "other/albedo.exr").read_bytes())
        self.assert_overwrite_refused(*view, "--env", "sky.exr", "--screenshot", "sky.exr")
        (self.dir / "ball.json").write_text('{"extends": "base.json", "resolution": 64, "loft": {"perCm2": 1}}')
        self.assert_overwrite_refused(FELTVIEW, "--edit", "ball.json", "--size", "8x8", "--screenshot", "cloth.png")
        # A file in a bake's folder that is not part of the bake may be overwritten.
        self.write_image("b/shot.png", "green")
        self.run_program(*view, "--screenshot", "b/shot.png")
        self.assertEqual(read_image(self.dir / "b/shot.png").shape[:2], (8, 8))

    @unittest.skipUnless(FELTVIEW.exists(), "the viewer is not built")
    def test_an_input_that_was_retouched_after_the_bake_is_kept(self):
        for extension in ["png", "jpg", "gif", "webp"]:
            with self.subTest(extension):
                logo, kept = f"logo.{extension}", f"logo.kept.{extension}"
                self.write_image(logo)
                self.bake("b", *settings(f"decals.0.image={logo}"))
                self.write_image(logo, "blue")
                retouched = (self.dir / logo).read_bytes()
                view = ["b", "--size", "48x48", "--quality", "standard", "--screenshot", logo]
                self.assertIn(kept, self.feltview(*view).stderr)
                self.assertEqual((self.dir / kept).read_bytes(), retouched)
                # This time the existing file was written by feltview, so it is replaced without a backup.
                self.assertNotIn("kept", self.feltview(*view).stderr)
                self.assertEqual(read_image(self.dir / logo).shape[:2], (48, 48))

    def test_a_diff_keeps_a_retouched_input(self):
        # This decal has the name of the image that `diff --pictures` writes.
        self.write_image("albedo.diff.png")
        self.bake("a", *settings("decals.0.image=albedo.diff.png"))
        self.bake("b")
        self.write_image("albedo.diff.png", "blue")
        retouched = hashes(self.dir)["albedo.diff.png"]
        self.assertIn("albedo.diff.kept.png", self.feltbake("diff", "a", "b", "--pictures", ".", code=1).stderr)
        self.assertEqual(hashes(self.dir)["albedo.diff.kept.png"], retouched)

    def test_diff_images_and_forced_exports_cannot_overwrite_an_input(self):
        self.bake_project()
        self.write_image("albedo.diff.png", "green")
        self.write_image("normal/baseColor.png", "white")
        self.bake("c", *settings("decals.0.image=albedo.diff.png", "felt.colorImage=normal/baseColor.png"))
        self.bake("d")
        self.assert_overwrite_refused(FELTBAKE, "diff", "d", "c", "--pictures", ".")
        self.assert_overwrite_refused(FELTBAKE, "export", "blender", "c", "-o", "normal", "--force", *QUICK)
        # The Blender export writes a ball.json, which is also the name of this bake's config.
        self.assert_overwrite_refused(FELTBAKE, "export", "blender", "b", "-o", ".", "--force", *QUICK)

    def test_an_export_replaces_its_copy_of_a_bake_unless_that_copy_is_its_source(self):
        self.write_image("logo.png")
        self.bake("b", *settings("decals.0.image=logo.png"))
        self.feltbake("export", "three", "b", "-o", "page")
        # The full tier keeps a copy of the bake in page/bake, and the small tier does not.
        self.feltbake("export", "three", "page/bake", "-o", "page")
        self.feltbake("export", "three", "b", "-o", "page", "--tier", "small")
        self.assertFalse((self.dir / "page/bake").exists())
        self.feltbake("export", "three", "b", "-o", "page")
        self.feltbake("export", "three", "page/bake", "-o", "page", "--tier", "small")
        self.feltbake("verify", "page/bake")

    def test_an_input_model_is_recognised_by_its_hash_even_if_feltbake_wrote_it(self):
        self.bake("ball")
        # --no-fringe leaves out the alpha-textured cards that soften the outline.
        self.feltbake("export", "gltf", "ball", "-o", "bear.glb", *QUICK, "--no-fringe", "--diameter-mm", "20")
        self.bake("bear", *settings("mapping=mesh", "mesh.file=bear.glb"))
        jsonschema.validate(self.manifest("bear"), json.loads(self.feltbake("schema", "manifest").stdout))
        self.feltbake("bake", "bear/manifest.json", "-o", "again", "--set", "seed=2")
        self.feltbake("bake", "again/manifest.json", "-o", "again", "--set", "seed=3")
        for bake in ["bear", "again"]:
            self.assert_overwrite_refused(FELTBAKE, "export", "gltf", bake, "-o", "bear.glb", *QUICK)
        for link in self.links_to("bear.glb", ".glb"):
            self.assert_overwrite_refused(FELTBAKE, "export", "gltf", "bear", "-o", link, *QUICK)

    def test_a_glb_that_feltbake_did_not_write_is_kept(self):
        self.bake("b")
        path = self.dir / "a.glb"

        def export():
            return self.feltbake("export", "gltf", "b", "-o", "a.glb", *QUICK).stderr

        self.assertEqual([export(), export()], ["", ""])
        exported = path.read_bytes()
        # A GLB's JSON chunk has its length at byte 12, and starts at byte 20.
        length, = struct.unpack_from("<I", exported, 12)
        # This builds a valid GLB in which the user has edited the exported JSON.
        text = json.dumps(json.loads(exported[20:20 + length]) | {"extras": "mine"}).encode()
        text += b" " * (-len(text) % 4)
        edited = struct.pack("<4sIII4s", b"glTF", 2, len(exported) - length + len(text), len(text), b"JSON")
        for name, foreign in [("a.kept.glb", (ROOT / "configs/toy.glb").read_bytes()),
                              ("a.kept-2.glb", edited + text + exported[20 + length:])]:
            path.write_bytes(foreign)
            self.assertIn(name, export())
            self.assertEqual(((self.dir / name).read_bytes(), path.read_bytes()), (foreign, exported))

    def test_a_painted_map_used_as_an_input_is_kept_and_the_bake_becomes_up_to_date(self):
        folder = self.bake("b", "--format", "png")
        self.write_image("b/albedo.png")
        painted = hashes(folder)["albedo.png"]
        command = ["bake", "-o", "b", "--format", "png", *SMALL, "--set", "felt.colorImage=b/albedo.png"]
        # The input keeps its name, so the new map is written under another.
        self.assertIn("albedo.baked.png", self.feltbake(*command).stderr)
        first = hashes(folder)
        self.assertEqual(first["albedo.png"], painted)
        self.feltbake("verify", "b")
        self.assertIn("up to date", self.feltbake(*command).stdout)
        self.feltbake(*command, "--force")
        self.assertEqual(hashes(folder), first)

        log = self.dir / "log"
        with log.open("w") as output:
            watcher = self.start(FELTBAKE, *command, "--watch", stdout=output, stderr=output)
        self.wait_until(lambda: "watching" in log.read_text(), "the first check")
        self.write_image("b/albedo.png", "blue")
        painted = hashes(folder)["albedo.png"]
        self.wait_until(lambda: log.read_text().count("watching") == 2, "the bake")
        self.assertEqual(hashes(folder)["albedo.png"], painted)
        watcher.kill()

        self.bake("b", "--format", "png")
        self.assertEqual(hashes(folder), hashes(self.bake("c", "--format", "png")) | {"albedo.kept.png": painted})

    def test_a_bake_does_not_delete_its_own_input(self):
        before = hashes(self.bake("b", "--format", "png"))
        (self.dir / "link.png").symlink_to("b/albedo.png")
        folder = self.bake("b", *settings("felt.colorImage=link.png", "nap.heightImage=b/napHeight.png"))
        self.assertEqual({k: v for k, v in before.items() if k in ["albedo.png", "napHeight.png"]},
                         {k: v for k, v in hashes(folder).items() if k.endswith(".png") and "input" not in k})
        (self.dir / "my.json").write_text('{"extends": "b/manifest.json", "seed": 2}')
        self.assert_overwrite_refused(FELTBAKE, "bake", "my.json", "-o", "b", "--quiet")
