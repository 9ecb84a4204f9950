"""Felt on a model, in each export."""
import json
import shutil

import numpy as np

from engines.engines import HERE, EngineTest, mean_color, overlap, shrunk_rms
from support.programs import ROOT, read_image, settings

RADIUS = 0.08
SIZE = 240


def solid(picture):
    return picture[..., 3] > 0.5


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

        view = ["--ball-px", 0.72 * SIZE, "--tilt", 0]
        ours, linear = self.view(toy, SIZE, *view), self.linear_view(toy, SIZE, *view)
        pictures = {name: self.portrait(self.url(name), size=SIZE, radius=RADIUS)
                    for name in ["three", "toy.glb", "small.glb"]}
        pictures["Cycles"] = read_image(self.dir / "cycles.exr")
        shot = {"path": "res://game/toy/felt.tscn", "size": SIZE, "radius": RADIUS}
        pictures["Godot"] = self.godot({"toy": shot})["toy"]["picture"]
        for name, picture in pictures.items():
            with self.subTest(name):
                expected = linear if name in ["Godot", "Cycles"] else ours
                print(name, overlap(solid(picture), solid(ours)), mean_color(picture) / mean_color(expected))
                self.assertGreater(overlap(solid(picture), solid(ours)), 0.93)
                # The viewer and Cycles shadow the model, and the others do so only when asked.
                np.testing.assert_allclose(mean_color(picture)[:2], mean_color(expected)[:2], rtol=0.2)
        self.assert_refused(self.feltbake("export", "gltf", toy, "-o", "x.glb", "--shells", 2, code=2), "--shells")

    def test_in_three_the_felt_follows_the_models_bones(self):
        drawn = self.call("models", "skinned", "three", "source.glb")
        self.assertLess(overlap(solid(drawn["stock"]["rest"]), solid(drawn["stock"]["bent"])), 0.8)
        for pose in ["rest", "bent"]:
            self.assertGreater(overlap(solid(drawn["stock"][pose]), solid(drawn["felt"][pose])), 0.88)
        # No fibre stays behind where the head was.
        left = solid(drawn["stock"]["rest"]) & (drawn["felt"]["bent"][..., 3] > 0) & ~solid(drawn["stock"]["bent"])
        self.assertLess(left.sum(), 0.08 * solid(drawn["stock"]["rest"]).sum())
        self.assertIn("not the model that was baked", drawn["refusal"])

    def test_in_three_the_nap_sways_with_wind_and_motion_and_springs_back(self):
        drawn = self.call("models", "sway", "three")
        gaps = {name: shrunk_rms(drawn["still"], picture, 1) for name, picture in drawn.items()}
        self.assertLess(gaps["calm"], 0.002)
        for name in ["windy", "moving"]:
            self.assertGreater(gaps[name], 0.01)
            # The air blows toward +X, so the fibres match best when moved back from there.
            back, on = (np.abs(np.roll(drawn[name], step, 1) - drawn["still"])[50:150, 50:150].mean()
                        for step in (-2, 2))
            self.assertLess(back, on)
