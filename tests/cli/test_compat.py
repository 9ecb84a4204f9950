"""What releases 1.1.0 and 1.2.0 saved still opens, draws, exports and bakes again."""
import json

import numpy as np
from PIL import Image

from cli.baked_models import BakedModel
from support.programs import FELTVIEW, ROOT, ProgramTest, read_image


class EveryRelease:
    def test_its_bakes_verify_draw_and_export(self):
        for name in ["ball", "model"]:
            with self.subTest(name):
                bake = self.kept / name / "bake"
                self.feltbake("verify", bake)
                for engine in ["three", "godot", "blender"]:
                    self.feltbake("export", engine, bake, "-o", f"{name}-{engine}",
                                  *(["--texture-size", "64"] if engine == "blender" else []))
                self.feltbake("export", "gltf", bake, "-o", f"{name}.glb", "--texture-size", "64")
                report = json.loads(self.run_program("node", ROOT / "tests/engines/validate.mjs", f"{name}.glb").stdout)
                self.assertEqual(report["problems"], [])
                if FELTVIEW.exists():
                    self.feltview(bake, "--screenshot", "view.png", "--size", "64x64", "--quality", "standard")
                    picture = np.asarray(Image.open(self.dir / "view.png"), float)
                    red, green, blue = picture[28:36, 28:36, :3].mean((0, 1))
                    self.assertGreater(green - blue if name == "ball" else red - green, 40)

    def test_its_ball_bakes_again_from_the_config_and_the_manifest(self):
        for source in ["config.json", "bake/manifest.json"]:
            self.feltbake("bake", self.kept / "ball" / source, "-o", "again", "--format", "exr", "--force")
            folders = [self.dir / "again", self.kept / "ball/bake"]
            distances = [read_image(folder / "seamDistance.exr") for folder in folders]
            np.testing.assert_allclose(*distances, atol=0.02)
            # The print lies where it did. Which parts of it wear off first belongs to the look.
            printed = read_image(self.dir / "again/print.exr")[..., 3:]
            kept = read_image(self.kept / "ball/bake/inkMask.exr")
            self.assertLess((kept - printed).max(), 0.2)
            self.assertGreater(kept.sum(), printed.sum() / 3)  # about half had worn off

    def test_its_model_bakes_again_as_it_stood(self):
        for source in ["config.json", "bake/manifest.json"]:
            self.feltbake("bake", self.kept / "model" / source, "-o", "again", "--format", "exr",
                          "--set", "resolution=128")
            model = BakedModel(self.dir / "again", "")
            np.testing.assert_allclose(model.size, [36, 40, 44], rtol=1e-4)
            self.assertEqual([model.color([0, 20, 0]), model.color([0, 0, 22])], [(0, 0, 255), (255, 0, 0)])


class Release110(EveryRelease, ProgramTest):
    kept = ROOT / "tests/compat/v1.1"

    def test_its_nap_is_grown_anew_for_blender_with_a_note(self):
        self.feltbake("bake", self.kept / "ball/config.json", "-o", "today")
        for bake, is_old in [(self.kept / "ball/bake", True), (self.dir / "today", False)]:
            done = self.feltbake("export", "blender", bake, "-o", "hair", "--nap", "--texture-size", "64")
            self.assertEqual("grown anew" in done.stdout + done.stderr, is_old)
            self.assertGreater((self.dir / "hair/nap.bin").stat().st_size, 100_000)


class Release120(EveryRelease, ProgramTest):
    kept = ROOT / "tests/compat/v1.2"

    def test_its_bake_of_some_maps_verifies_and_names_what_it_lacks(self):
        self.feltbake("verify", self.kept / "ball/some")
        refusal = self.feltbake("export", "gltf", self.kept / "ball/some", "-o", "some.glb", code=2)
        self.assertIn("--maps", refusal.stderr)
