"""Checks that bakes saved by releases 1.1.0, 1.2.0 and 1.3.0 still open, draw, export and bake again.

`code` is the expected exit code, and 2 means invalid input.
"""
import json

import numpy as np
from PIL import Image

from cli.baked_models import BakedModel
from support.programs import FELTVIEW, ROOT, ProgramTest, read_image


class EveryRelease:
    """The tests that apply to every release. A subclass sets `release_dir` to that release's saved files."""

    def test_old_bakes_verify_draw_and_export(self):
        for name in ["ball", "model"]:
            with self.subTest(name):
                bake = self.release_dir / name / "bake"
                self.feltbake("verify", bake)
                for engine in ["three", "godot", "blender"]:
                    self.feltbake("export", engine, bake, "-o", f"{name}-{engine}",
                                  *(["--texture-size", "64"] if engine == "blender" else []))
                self.feltbake("export", "gltf", bake, "-o", f"{name}.glb", "--texture-size", "64")
                report = json.loads(self.run_program("node", ROOT / "tests/export/validate.mjs", f"{name}.glb").stdout)
                self.assertEqual(report["problems"], [])
                if FELTVIEW.exists():
                    self.feltview(bake, "--screenshot", "view.png", "--size", "64x64", "--quality", "standard")
                    image = np.asarray(Image.open(self.dir / "view.png"), float)
                    red, green, blue = image[28:36, 28:36, :3].mean((0, 1))
                    # At the centre of the image, the ball is yellow-green and the model is red.
                    self.assertGreater(green - blue if name == "ball" else red - green, 40)

    def test_an_old_ball_bakes_again_from_its_config_and_its_manifest(self):
        for source in ["config.json", "bake/manifest.json"]:
            self.feltbake("bake", self.release_dir / "ball" / source, "-o", "again", "--format", "exr", "--force")
            folders = [self.dir / "again", self.release_dir / "ball/bake"]
            # The map seamDistance holds each texel's distance from the seam, so it checks the seam's shape.
            distances = [read_image(folder / "seamDistance.exr") for folder in folders]
            np.testing.assert_allclose(*distances, atol=0.02)
            # The print must be in the same position. Which parts of it wear off first may change between releases.
            # The alpha of the map "print" is the ink's coverage before wear, and "inkMask" is its coverage after wear.
            printed = read_image(self.dir / "again/print.exr")[..., 3:]
            old_ink = read_image(self.release_dir / "ball/bake/inkMask.exr")
            self.assertLess((old_ink - printed).max(), 0.2)
            self.assertGreater(old_ink.sum(), printed.sum() / 3)  # About half of the old print had worn off.

    def test_an_old_model_bakes_again_with_the_same_size_and_orientation(self):
        for source in ["config.json", "bake/manifest.json"]:
            self.feltbake("bake", self.release_dir / "model" / source, "-o", "again", "--format", "exr",
                          "--set", "resolution=128")
            model = BakedModel(self.dir / "again", "")
            # These are the dimensions of box.obj.
            np.testing.assert_allclose(model.size, [36, 40, 44], rtol=1e-4)
            # The old model is blue on top and red at the front.
            self.assertEqual([model.color([0, 20, 0]), model.color([0, 0, 22])], [(0, 0, 255), (255, 0, 0)])


class Release110(EveryRelease, ProgramTest):
    release_dir = ROOT / "tests/compat/v1.1"

    # --nap exports the felt's dense fibres as hair curves. The exporter grows them again from the bake's config.
    def test_the_blender_export_regrows_an_old_nap_and_says_so(self):
        self.feltbake("bake", self.release_dir / "ball/config.json", "-o", "today")
        for bake, is_old in [(self.release_dir / "ball/bake", True), (self.dir / "today", False)]:
            result = self.feltbake("export", "blender", bake, "-o", "hair", "--nap", "--texture-size", "64")
            self.assertEqual("grown anew" in result.stdout + result.stderr, is_old)
            self.assertGreater((self.dir / "hair/nap.bin").stat().st_size, 100_000)


class Release120(EveryRelease, ProgramTest):
    release_dir = ROOT / "tests/compat/v1.2"

    def test_an_old_partial_bake_verifies_and_an_export_names_the_missing_maps(self):
        # The folder "some" is a bake of only a few maps.
        self.feltbake("verify", self.release_dir / "ball/some")
        refusal = self.feltbake("export", "gltf", self.release_dir / "ball/some", "-o", "some.glb", code=2)
        self.assertIn("--maps", refusal.stderr)


class Release130(EveryRelease, ProgramTest):
    release_dir = ROOT / "tests/compat/v1.3"
