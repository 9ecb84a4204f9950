"""No output replaces or deletes a file that the bake was made from, or a file of a bake."""
import json
import os
import struct
import unittest

import jsonschema
from PIL import Image

from support.programs import FELTBAKE, FELTVIEW, ROOT, SMALL, ProgramTest, hashes, read_image, settings

QUICK = ["--texture-size", "64", "--segments", "8"]
TETRAHEDRON = """mtllib a.mtl
v 0 0 0\nv 30 0 0\nv 0 30 0\nv 0 0 30\nvt 0 0\nvt 1 0\nvt 0 1
usemtl cloth\nf 1/1 3/2 2/3\nf 1/1 2/2 4/3\nf 1/1 4/2 3/3\nf 2/1 3/2 4/3
"""


class Protected(ProgramTest):
    def picture(self, name, color="red"):
        (self.dir / name).parent.mkdir(exist_ok=True)
        Image.new("RGB", (64, 32), color).save(self.dir / name)

    def project(self):
        """A bake `b`, made from every kind of file."""
        self.picture("logo.png")
        self.picture("cloth.png", "blue")
        (self.dir / "a.obj").write_text(TETRAHEDRON)
        (self.dir / "a.mtl").write_text("newmtl cloth\nmap_Kd cloth.png\n")
        (self.dir / "base.json").write_text('{"mapping": "mesh", "mesh": {"file": "a.obj"}}')
        (self.dir / "ball.json").write_text('{"extends": "base.json", "decals": [{"image": "logo.png"}]}')
        self.bake("b", "ball.json", "--format", "png")

    def assert_untouched(self, *command):
        with self.subTest(command[1:]):
            before = hashes(self.dir)
            self.assert_refused(self.run_program(*command, code=2), "will not overwrite")
            self.assertEqual(hashes(self.dir), before)

    def links_to(self, name, ending):
        for kind, make in [("soft", os.symlink), ("hard", os.link)]:
            link = self.dir / f"{kind}-{name.replace('/', '-')}{ending}"
            make(self.dir / name, link)
            yield link

    def test_a_depfile(self):
        self.project()
        names = ["ball.json", "base.json", "logo.png", "a.obj", "a.mtl", "cloth.png", "b/manifest.json", "b/albedo.png"]
        for name in names:
            for path in [name, *self.links_to(name, ".d")]:
                self.assert_untouched(FELTBAKE, "bake", "ball.json", "-o", "b", "--quiet", *SMALL, "--depfile", path)
        self.feltbake("bake", "-o", "new", *SMALL, "--depfile", "new/strays.bin", code=2)
        self.feltbake("verify", "new")

    @unittest.skipUnless(FELTVIEW.exists(), "the viewer is not built")
    def test_the_viewers_pictures(self):
        self.project()
        self.bake("other", "--format", "exr")
        view = [FELTVIEW, "b", "--size", "8x8"]
        for name in ["logo.png", "cloth.png", "b/albedo.png", "other/albedo.exr", "absent/../logo.png"]:
            self.assert_untouched(*view, "--screenshot", name)
        for name in ["ball.json", "a.obj", "b/albedo.png"]:
            for link in self.links_to(name, ".png"):
                self.assert_untouched(*view, "--contact-sheet", link)
        (self.dir / "turn_0001.png").symlink_to("logo.png")
        self.assert_untouched(*view, "--screenshot", "turn.png", "--turntable", "2")
        (self.dir / "sky.exr").write_bytes((self.dir / "other/albedo.exr").read_bytes())
        self.assert_untouched(*view, "--env", "sky.exr", "--screenshot", "sky.exr")
        (self.dir / "ball.json").write_text('{"extends": "base.json", "resolution": 64, "loft": {"perCm2": 1}}')
        self.assert_untouched(FELTVIEW, "--edit", "ball.json", "--size", "8x8", "--screenshot", "cloth.png")
        self.picture("b/shot.png", "green")
        self.run_program(*view, "--screenshot", "b/shot.png")
        self.assertEqual(read_image(self.dir / "b/shot.png").shape[:2], (8, 8))

    @unittest.skipUnless(FELTVIEW.exists(), "the viewer is not built")
    def test_an_input_that_was_retouched_after_the_bake_is_kept(self):
        for ending in ["png", "jpg", "gif", "webp"]:
            with self.subTest(ending):
                logo, kept = f"logo.{ending}", f"logo.kept.{ending}"
                self.picture(logo)
                self.bake("b", *settings(f"decals.0.image={logo}"))
                self.picture(logo, "blue")
                retouched = (self.dir / logo).read_bytes()
                view = ["b", "--size", "48x48", "--quality", "standard", "--screenshot", logo]
                self.assertIn(kept, self.feltview(*view).stderr)
                self.assertEqual((self.dir / kept).read_bytes(), retouched)
                # The screenshot is feltview's own, so the next one simply replaces it.
                self.assertNotIn("kept", self.feltview(*view).stderr)
                self.assertEqual(read_image(self.dir / logo).shape[:2], (48, 48))

    def test_a_diff_keeps_a_retouched_input(self):
        self.picture("albedo.diff.png")
        self.bake("a", *settings("decals.0.image=albedo.diff.png"))
        self.bake("b")
        self.picture("albedo.diff.png", "blue")
        retouched = hashes(self.dir)["albedo.diff.png"]
        self.assertIn("albedo.diff.kept.png", self.feltbake("diff", "a", "b", "--pictures", ".", code=1).stderr)
        self.assertEqual(hashes(self.dir)["albedo.diff.kept.png"], retouched)

    def test_a_diffs_pictures_and_a_forced_export(self):
        self.project()
        self.picture("albedo.diff.png", "green")
        self.picture("normal/baseColor.png", "white")
        self.bake("c", *settings("decals.0.image=albedo.diff.png", "felt.colorImage=normal/baseColor.png"))
        self.bake("d")
        self.assert_untouched(FELTBAKE, "diff", "d", "c", "--pictures", ".")
        self.assert_untouched(FELTBAKE, "export", "blender", "c", "-o", "normal", "--force", *QUICK)
        self.assert_untouched(FELTBAKE, "export", "blender", "b", "-o", ".", "--force", *QUICK)  # it has a ball.json

    def test_an_export_replaces_its_own_copy_of_a_bake_unless_it_is_made_from_that(self):
        self.picture("logo.png")
        self.bake("b", *settings("decals.0.image=logo.png"))
        self.feltbake("export", "three", "b", "-o", "page")
        self.feltbake("export", "three", "page/bake", "-o", "page")
        self.feltbake("export", "three", "b", "-o", "page", "--tier", "small")
        self.assertFalse((self.dir / "page/bake").exists())
        self.feltbake("export", "three", "b", "-o", "page")
        self.feltbake("export", "three", "page/bake", "-o", "page", "--tier", "small")
        self.feltbake("verify", "page/bake")

    def test_the_model_is_known_by_its_hash_even_if_feltbake_wrote_it(self):
        self.bake("ball")
        self.feltbake("export", "gltf", "ball", "-o", "bear.glb", *QUICK, "--no-fringe", "--diameter-mm", "20")
        self.bake("bear", *settings("mapping=mesh", "mesh.file=bear.glb"))
        jsonschema.validate(self.manifest("bear"), json.loads(self.feltbake("schema", "manifest").stdout))
        self.feltbake("bake", "bear/manifest.json", "-o", "again", "--set", "seed=2")
        self.feltbake("bake", "again/manifest.json", "-o", "again", "--set", "seed=3")
        for bake in ["bear", "again"]:
            self.assert_untouched(FELTBAKE, "export", "gltf", bake, "-o", "bear.glb", *QUICK)
        for link in self.links_to("bear.glb", ".glb"):
            self.assert_untouched(FELTBAKE, "export", "gltf", "bear", "-o", link, *QUICK)

    def test_a_glb_that_feltbake_did_not_write_is_kept(self):
        self.bake("b")
        path = self.dir / "a.glb"

        def export():
            return self.feltbake("export", "gltf", "b", "-o", "a.glb", *QUICK).stderr

        self.assertEqual([export(), export()], ["", ""])
        ours = path.read_bytes()
        length, = struct.unpack_from("<I", ours, 12)
        text = json.dumps(json.loads(ours[20:20 + length]) | {"extras": "mine"}).encode()
        text += b" " * (-len(text) % 4)
        edited = struct.pack("<4sIII4s", b"glTF", 2, len(ours) - length + len(text), len(text), b"JSON")
        for name, theirs in [("a.kept.glb", (ROOT / "configs/toy.glb").read_bytes()),
                             ("a.kept-2.glb", edited + text + ours[20 + length:])]:
            path.write_bytes(theirs)
            self.assertIn(name, export())
            self.assertEqual(((self.dir / name).read_bytes(), path.read_bytes()), (theirs, ours))

    def test_a_painted_map_that_is_fed_back_stays_and_the_bake_settles(self):
        folder = self.bake("b", "--format", "png")
        self.picture("b/albedo.png")
        painted = hashes(folder)["albedo.png"]
        command = ["bake", "-o", "b", "--format", "png", *SMALL, "--set", "felt.colorImage=b/albedo.png"]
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
        self.picture("b/albedo.png", "blue")
        painted = hashes(folder)["albedo.png"]
        self.wait_until(lambda: log.read_text().count("watching") == 2, "the bake")
        self.assertEqual(hashes(folder)["albedo.png"], painted)
        watcher.kill()

        self.bake("b", "--format", "png")
        self.assertEqual(hashes(folder), hashes(self.bake("c", "--format", "png")) | {"albedo.kept.png": painted})

    def test_a_bake_does_not_clear_away_its_own_input(self):
        before = hashes(self.bake("b", "--format", "png"))
        (self.dir / "link.png").symlink_to("b/albedo.png")
        folder = self.bake("b", *settings("felt.colorImage=link.png", "nap.heightImage=b/napHeight.png"))
        self.assertEqual({k: v for k, v in before.items() if k in ["albedo.png", "napHeight.png"]},
                         {k: v for k, v in hashes(folder).items() if k.endswith(".png") and "input" not in k})
        (self.dir / "my.json").write_text('{"extends": "b/manifest.json", "seed": 2}')
        self.assert_untouched(FELTBAKE, "bake", "my.json", "-o", "b", "--quiet")
