"""Checks how bakes and exports cope with a Git checkout that has CRLF line endings or Git LFS pointers.

SMALL is a list of --set flags that make a bake quick. `code` is the expected exit code: 1 for a failed check, 2 for
invalid input and 3 for an I/O error. The baker saves a file that the user edited as NAME.kept.EXT before it writes a
new one.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256. run_bake() and bake_model() bake a model into the folder `b`; the second returns the result,
whose `notes` is the baker's stderr.
"""
import hashlib
import os
import shutil
import unittest

from cli.baked_models import ModelTest
from cli.model_files import Gltf, obj_text, quarters_image
from cli.svg_files import disc, page
from support.programs import FELTVIEW, SMALL, ProgramTest, hashes, settings

# These export flags give small textures and a coarse sphere, for speed.
QUICK = ["--texture-size", "64", "--segments", "8"]
# Each list is the arguments of one `feltbake export` of the bake in the folder `b`.
EXPORTS = [["three", "b", "-o", "three"], ["godot", "b", "-o", "godot"], ["blender", "b", "-o", "blender", *QUICK]]
LOGO = settings("decals.0.image=logo.svg")


def replace_with_pointer(path):
    """Replaces a file with the Git LFS pointer that a checkout without LFS would leave."""
    content = path.read_bytes()
    path.write_text("version https://git-lfs.github.com/spec/v1\n"
                    f"oid sha256:{hashlib.sha256(content).hexdigest()}\nsize {len(content)}\n")


@unittest.skipUnless(shutil.which("git"), "Git is not installed")
class LineEndings(ProgramTest):
    def git(self, autocrlf, *arguments):
        """Runs Git with the given `core.autocrlf` setting, ignoring the user's and the system's configuration."""
        self.run_program("git", "-c", f"core.autocrlf={autocrlf}", "-c", "user.name=a", "-c", "user.email=a@a.invalid",
                         *arguments, env={"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"})

    def commit_and_clone(self, logo_endings, autocrlf):
        """Commits a bake and its exports as Git for Windows would, and then clones the repository.

        `logo_endings` is the SVG logo's two line endings, and `autocrlf` is the clone's `core.autocrlf`.
        The clone becomes `self.dir`, and the original folder is returned.
        """
        origin = self.dir
        (origin / "logo.svg").write_text(page("{}" + disc() + "{}").format(*logo_endings), newline="")
        (origin / "b").mkdir()
        # This stands for the user's own .gitattributes, which the bake must leave unchanged.
        (origin / "b/.gitattributes").write_text("*.psd -diff\n")
        self.bake("b", *LOGO)
        for export in EXPORTS:
            self.feltbake("export", *export)
        self.assertEqual((origin / "b/.gitattributes").read_text(), "*.psd -diff\n")
        clone = origin.with_name(origin.name + "-clone")
        for command in [["init"], ["add", "."], ["commit", "-m", "Add a ball"]]:
            self.git("true", *command)
        self.git(autocrlf, "clone", ".", clone)
        self.dir = clone
        self.assertEqual(b"\r\n" in (clone / "logo.svg").read_bytes(), autocrlf == "true")
        return origin

    def check_clone(self, origin):
        """Asserts that the cloned bake verifies, is up to date, and exports the same files as the original."""
        for bake in ["b", "three/bake"]:
            self.feltbake("verify", bake)
        for source in [["b/manifest.json"], [*SMALL, *LOGO]]:
            self.assertIn("up to date", self.feltbake("bake", *source, "-o", "b").stdout)
        for export in EXPORTS:
            self.feltbake("export", *export)
        self.assertEqual(hashes(self.dir / "godot"), hashes(origin / "godot"))

    def test_a_windows_clone_is_valid_and_up_to_date(self):
        self.check_clone(self.commit_and_clone(["\n", "\n"], "true"))

    def test_a_linux_clone_of_a_logo_with_mixed_line_endings_is_up_to_date(self):
        self.check_clone(self.commit_and_clone(["\r\n", "\n"], "false"))

    def test_converted_line_endings_do_not_count_as_user_edits(self):
        self.commit_and_clone(["\n", "\n"], "true")
        self.bake("b", *LOGO, *settings("seed=2"))
        self.assertEqual(list(self.dir.glob("b/*.kept.*")), [])
        # The small tier has no copy of the bake, so the old copy is deleted unless it looks edited.
        self.feltbake("export", *EXPORTS[0], "--tier", "small")
        self.assertFalse((self.dir / "three/bake").exists())

    def test_a_real_edit_is_still_detected(self):
        self.commit_and_clone(["\n", "\n"], "true")
        for path in [next(self.dir.glob("b/input-*.svg")), self.dir / "three/feltball.js"]:
            # Adding a space is a real edit. The first file is the bake's copy of the logo.
            path.write_bytes(path.read_bytes().replace(b"\r\n", b" \n", 1))
        self.assert_refused(self.feltbake("export", *EXPORTS[0], code=2), "damaged")
        self.bake("b", *LOGO)
        self.assert_refused(self.feltbake("export", *EXPORTS[0], code=2), "feltball.js")


class LfsPointers(ModelTest):
    def test_pointers_in_place_of_maps_are_reported_and_baked_again(self):
        fresh = hashes(self.bake("b"))
        for path in [*self.dir.glob("b/*.ktx2"), *self.dir.glob("b/*.exr")]:
            replace_with_pointer(path)
        for line in self.feltbake("verify", "b", code=1).stderr.splitlines():
            self.assertIn("Git LFS", line)
        self.assert_refused(self.feltbake("export", "gltf", "b", "-o", "a.glb", code=2), "Git LFS")
        if FELTVIEW.exists():
            self.assert_refused(self.feltview("b", "--screenshot", "a.png", code=2), "Git LFS")
        self.assertIn("Git LFS", self.feltbake("bake", "-o", "b", *SMALL).stderr)
        self.assertEqual(hashes(self.dir / "b"), fresh)

    def test_a_pointer_in_place_of_an_exported_file_is_reported(self):
        self.bake("b")
        glb = ["export", "gltf", "b", "-o", "a.glb", *QUICK]
        for command, name, code in [(["export", *EXPORTS[2]], "blender/normal.png", 2), (glb, "a.glb", 0)]:
            self.feltbake(*command)
            replace_with_pointer(self.dir / name)
            self.assertIn("Git LFS", self.feltbake(*command, code=code).stderr)

    def test_a_pointer_in_place_of_an_input_is_refused(self):
        for name, key in [("a.png", "decals.0.image"), ("a.ttf", "decals.0.font"), ("a.json", "extends")]:
            with self.subTest(name):
                replace_with_pointer(self.write_file(name, "content"))
                text = ["decals.0.text=a"] if name == "a.ttf" else []
                result = self.feltbake("bake", "-o", "b", "--quiet", *settings(*text, f"{key}={name}"), code=2)
                self.assert_refused(result, f"{name} is a Git LFS pointer")

    def test_a_pointer_in_place_of_any_model_file_is_reported(self):
        self.write_file("m.obj", obj_text("mtllib m.mtl\nusemtl coat\n"))
        self.write_file("m.mtl", "newmtl coat\nmap_Kd m.png\n")
        replace_with_pointer(self.write_file("m.png", quarters_image()))
        self.assertIn("Git LFS", self.bake_model("m.obj").notes)
        for name in ["m.mtl", "m.obj"]:
            replace_with_pointer(self.dir / name)
            self.assert_model_refused("m.obj", f"{name} is a Git LFS pointer")
        gltf = Gltf()
        replace_with_pointer(self.write_file("m.bin", gltf.data))
        self.assert_model_refused(gltf.write(self.dir / "m.gltf", uri="m.bin"), "m.bin is a Git LFS pointer")
