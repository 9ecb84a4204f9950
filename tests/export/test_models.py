"""Checks felt on a model, in every export.

"Stock" means the model with its original materials. `self.call("models", NAME, ...)` runs the function NAME of
pages/models.js. Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves. self.view()
returns feltview's tone-mapped image. self.linear_view() returns feltview's image before tone mapping. overlap() is the
intersection over union of two masks. `code` is the expected exit code, and 2 means invalid input.
"""
import json
import shutil

import numpy as np

from export.engines import HERE, EngineTest, mean_color, overlap, downsampled_rms
from support.programs import ROOT, read_image, settings

RADIUS = 0.08  # Half of the toy's height, in metres.
SIZE = 240


def solid(image):
    """Returns a mask of the pixels that are mostly opaque."""
    return image[..., 3] > 0.5


class Models(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prepare("bake", "--preset", "toy", "-o", "toy", "--format", "ktx2", *settings("resolution=512"))
        cls.prepare("export", "three", "toy", "-o", "three", "--tier", "medium")
        shutil.copy(ROOT / "configs/toy.glb", cls.shared / "source.glb")

    def test_every_export_draws_the_model_as_the_viewer_does(self):
        toy = self.shared / "toy"
        self.feltbake("export", "gltf", toy, "-o", "toy.glb", "--texture-size", "512", "--strays")
        self.feltbake("export", "gltf", toy, "-o", "small.glb", "--tier", "small")
        self.feltbake("export", "three", toy, "-o", "three")
        self.feltbake("verify", "three/bake")
        self.feltbake("export", "godot", toy, "-o", "game/toy", "--tier", "medium")
        self.feltbake("export", "blender", toy, "-o", "blender", "--texture-size", "256")
        self.blender("blender", "--render", "cycles.exr", "--size", SIZE, "--samples", 4)
        for name in ["toy.glb", "small.glb"]:
            self.assertEqual(json.loads(self.run_program("node", HERE / "validate.mjs", name).stdout)["problems"], [])
        self.assertLessEqual((self.dir / "small.glb").stat().st_size, 500_000)

        # The engines' cameras show the model across 0.72 of the image.
        view = ["--ball-px", 0.72 * SIZE, "--tilt", 0]
        viewer, linear = self.view(toy, SIZE, *view), self.linear_view(toy, SIZE, *view)
        images = {name: self.render_in_three(self.url(name), size=SIZE, radius=RADIUS)
                  for name in ["three", "toy.glb", "small.glb"]}
        images["Cycles"] = read_image(self.dir / "cycles.exr")
        shot = {"path": "res://game/toy/felt.tscn", "size": SIZE, "radius": RADIUS}
        images["Godot"] = self.godot({"toy": shot})["toy"]["image"]
        for name, image in images.items():
            with self.subTest(name):
                # The images from Godot and Cycles are not tone-mapped, but those from three.js are.
                expected = linear if name in ["Godot", "Cycles"] else viewer
                print(name, overlap(solid(image), solid(viewer)), mean_color(image) / mean_color(expected))
                self.assertGreater(overlap(solid(image), solid(viewer)), 0.93)
                # The tolerance is wide because only the viewer and Cycles draw self-shadowing by default.
                np.testing.assert_allclose(mean_color(image)[:2], mean_color(expected)[:2], rtol=0.2)
        self.assert_refused(self.feltbake("export", "gltf", toy, "-o", "x.glb", "--shells", 2, code=2), "--shells")

    def test_in_three_the_felt_follows_the_models_bones(self):
        drawn = self.call("models", "skinned", "three", "source.glb")
        self.assertLess(overlap(solid(drawn["stock"]["rest"]), solid(drawn["stock"]["bent"])), 0.8)
        for pose in ["rest", "bent"]:
            self.assertGreater(overlap(solid(drawn["stock"][pose]), solid(drawn["felt"][pose])), 0.88)
        # No fibres may be left where the head was before it moved.
        left_behind = (solid(drawn["stock"]["rest"]) & (drawn["felt"]["bent"][..., 3] > 0)
                       & ~solid(drawn["stock"]["bent"]))
        self.assertLess(left_behind.sum(), 0.08 * solid(drawn["stock"]["rest"]).sum())
        self.assertIn("not the model that was baked", drawn["refusal"])

    def test_in_three_the_nap_sways_with_wind_and_motion_and_springs_back(self):
        drawn = self.call("models", "sway", "three")
        differences = {name: downsampled_rms(drawn["still"], image, factor=1) for name, image in drawn.items()}
        self.assertLess(differences["calm"], 0.002)
        for name in ["windy", "moving"]:
            self.assertGreater(differences[name], 0.01)
            # The air blows toward +X, so the image matches the still one better when it is shifted toward -X.
            error_shifted_left, error_shifted_right = (
                np.abs(np.roll(drawn[name], step, 1) - drawn["still"])[50:150, 50:150].mean() for step in (-2, 2))
            self.assertLess(error_shifted_left, error_shifted_right)
