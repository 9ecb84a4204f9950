"""Checks baking felt onto a model, using Assimp's sample models and a small cube.

A bare material gets no felt, and is marked with 1 in the map puttyMask. SMALL is a list of --set flags that make a bake
quick. `code` is the expected exit code: 1 for a failed check, 2 for invalid input and 3 for an I/O error.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import json
import shutil

import numpy as np

from support.programs import SMALL, ProgramTest, hashes, read_image, settings

MODELS = "/usr/share/assimp/models"
# This is OBJ text for a 40 mm cube. Five faces have the material "cloth", and one has "button".
CUBE = "mtllib cube.mtl\n" + "".join(f"v {x} {y} {z}\n" for x in (0, 40) for y in (0, 40) for z in (0, 40)) + """
usemtl cloth\nf 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nusemtl button\nf 2 6 8 4
"""


def model_flags(model, *keys):
    """Returns the flags that bake `model`, with extra "key=value" settings."""
    return settings("mapping=mesh", f"mesh.file={model}", *keys)


class Models(ProgramTest):
    def write_cube(self, button_color="1 0 0"):
        """Writes a cube with one face in the material "button", and returns flags that bake it with that face bare."""
        (self.dir / "cube.obj").write_text(CUBE)
        (self.dir / "cube.mtl").write_text(f"newmtl cloth\nKd 1 1 1\nnewmtl button\nKd {button_color}\n")
        return model_flags("cube.obj", 'mesh.bare=["button"]')

    def test_every_format_bakes_and_verifies(self):
        for model in ["glTF2/BoxTextured-glTF/BoxTextured.gltf", "OBJ/WusonOBJ.obj", "FBX/box.fbx",
                      "STL/sphereWithHole.stl", "PLY/cube_uv.ply", "Collada/duck.dae"]:
            with self.subTest(model):
                self.bake("b", *model_flags(f"{MODELS}/{model}", "mesh.sizeMm=50"))
                self.feltbake("verify", "b")
                self.assertRegex(self.feltbake("info", "b").stdout, r"a model of .*50\.0")

    def test_a_bake_stores_its_model_and_tracks_changes_to_its_files(self):
        def status(*flags):
            result = self.feltbake("bake", "-o", "a", "--json", "--depfile", "a.d", *SMALL, *flags)
            return json.loads(result.stdout)["status"]

        self.assertEqual([status(*self.write_cube()), status(*self.write_cube()), status(*self.write_cube("0 0 1"))],
                         ["baked", "upToDate", "baked"])
        self.assertIn("cube.mtl", (self.dir / "a.d").read_text())
        shutil.move(self.dir / "cube.obj", self.dir / "gone.obj")
        # The bytes must not depend on the original file, the thread count or the SIMD instruction set (--isa).
        self.feltbake("bake", "a/manifest.json", "-o", "b", "--threads", "3", "--isa", "scalar")
        self.assertEqual(hashes(self.dir / "b"), hashes(self.dir / "a"))

    def test_a_bare_material_keeps_its_colour_and_grows_nothing(self):
        folder = self.bake("a", *self.write_cube())
        bare = read_image(folder / "puttyMask.exr")[..., 0] > 0.99
        # The button is one of the cube's six faces.
        self.assertAlmostEqual(bare.mean(), 1 / 6, delta=0.1)
        np.testing.assert_allclose(read_image(folder / "albedo.exr")[bare][:, :3].mean(0), [1, 0, 0], atol=0.02)
        self.assertLess(read_image(folder / "fiberDensity.exr")[bare].max(), 0.01)

    def test_an_unusable_model_is_refused_and_nothing_is_written(self):
        (self.dir / "flat.obj").write_text("v 0 0 0\nv 50 0 0\nv 0 50 0\nf 1 2 3\n")
        for flags, code, cause in [(settings("mapping=mesh"), 2, "mesh.file"),
                                   (model_flags("absent.glb"), 3, "absent.glb"),
                                   (model_flags("flat.obj"), 2, "flat"),
                                   (self.write_cube() + ["--set", "mesh.bare=eye"], 2, "cloth")]:
            with self.subTest(flags):
                self.assert_refused(self.feltbake("bake", "-o", "new", *flags, code=code), cause)
                self.assertFalse((self.dir / "new").exists())
