"""Runs the Babylon.js example, viewer/babylon/felt.js, and compares its picture with feltview's."""
import shutil

from export.engines import EngineTest, downsampled_rms, overlap
from support.programs import ROOT, settings

SIZE = 200


class Babylon(EngineTest):
    def test_the_example_draws_feltviews_ball_under_babylons_lights(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2", *settings("resolution=512"))
        self.feltbake("export", "three", "ball", "-o", "export", "--tier", "medium")
        shutil.copy(ROOT / "viewer/babylon/felt.js", self.dir)
        viewer = self.linear_view("ball", SIZE, "--rotate", "0,30,0")
        for handedness, light in [("right", "directional"), ("left", "point")]:
            with self.subTest(handedness, light=light):
                image = self.call("others", "babylonExample", self.dir.name, SIZE, handedness, light)
                self.assertGreater(overlap(viewer[..., 3] > 0.5, image[..., 3] > 0.5), 0.98)
                print(downsampled_rms(viewer, image))
                self.assertLess(downsampled_rms(viewer, image), 0.08)
