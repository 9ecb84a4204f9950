"""Checks each export tier's size and appearance, and that its .glb file draws in every engine.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel. The ball spans 0.72 of the image.
`--no-fringe` leaves out the alpha-textured cards that soften the outline.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves.
`self.call(MODULE, NAME, ...)` runs the function NAME of pages/MODULE.js in the browser. `self.report` holds the last
browser call's console `messages`, and the sizes of the files that it `fetched`. self.view() returns feltview's
tone-mapped image. radius_map() gives each pixel's distance from the centre, in ball radii. overlap() is the
intersection over union of two masks.
"""
import json

import numpy as np

from export.engines import HERE, EngineTest, mean_color, overlap, radius_map, downsampled_rms

LIMITS = {"small": 500_000, "medium": 3_000_000}  # Each tier's size limit, in bytes.
BALL_PX = {"small": 200, "medium": 900}  # The ball's width on screen that each tier is meant for.
ONE_LEVEL = 0.001  # About one 8-bit sRGB level in the felt's dim blue channel, in linear units.
TIERS = [*LIMITS, "full"]


def ink(image):
    """Returns a mask of the ball's pixels that are much darker than the felt."""
    return (image[..., 1] < 0.4 * np.median(image[radius_map(image) < 0.5][:, 1])) & (radius_map(image) < 0.75)


class Tiers(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prepare("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2")
        for tier in TIERS:
            cls.prepare("export", "three", "ball", "-o", tier, "--tier", tier)
            cls.prepare("export", "gltf", "ball", "-o", f"{tier}.glb", "--tier", tier)

    def test_each_tier_fits_its_size_limit_and_looks_like_full_at_its_intended_screen_size(self):
        for tier, limit in LIMITS.items():
            for extension in ["", ".glb"]:
                with self.subTest(tier + extension):
                    view = {"size": round(BALL_PX[tier] / 0.72), "rotate": [20, 35, 10]}
                    reduced = self.render_in_three(tier + extension, **view)
                    # This is the number of bytes that the browser downloaded to draw the export.
                    fetched = sum(self.report["fetched"].values())
                    full = self.render_in_three("full" + extension, **view)
                    print(tier + extension, fetched, mean_color(reduced) / mean_color(full),
                          downsampled_rms(full, reduced, factor=4))
                    self.assertTrue(limit / 2 < fetched <= limit, fetched)
                    np.testing.assert_allclose(mean_color(reduced), mean_color(full), rtol=0.03, atol=ONE_LEVEL)
                    self.assertLess(downsampled_rms(full, reduced, factor=4), 0.05)

    def test_every_glb_is_valid_and_draws_in_every_engine(self):
        images = {}
        for tier in TIERS:
            report = json.loads(self.run_program("node", HERE / "validate.mjs", self.shared / f"{tier}.glb").stdout)
            self.assertEqual(report["problems"], [])
            images["three.js", tier] = self.render_in_three(f"{tier}.glb", size=200)
        for engine in ["babylon", "playcanvas", "modelViewer"]:
            images |= {(engine, tier): self.call("others", engine, f"{tier}.glb", 200) for tier in TIERS}
        (self.dir / "game").mkdir()
        for tier in TIERS:
            (self.dir / f"game/{tier}.glb").symlink_to(self.shared / f"{tier}.glb")
        shots = self.godot({tier: {"path": f"res://game/{tier}.glb", "size": 200} for tier in TIERS})
        images |= {("Godot", tier): shot["image"] for tier, shot in shots.items()}

        expected = self.view(self.shared / "ball", 200)
        for name, image in images.items():
            with self.subTest(name):
                self.assertGreater(overlap(image[..., 3] > 0.5, expected[..., 3] > 0.5), 0.95)
                self.assertGreater(overlap(ink(image), ink(expected)), 0.6)
                red, green, blue = mean_color(image)
                self.assertTrue(green > red > 2 * blue, (red, green, blue))

    def test_a_glb_has_a_soft_outline_and_no_smeared_pole(self):
        self.feltbake("export", "gltf", self.shared / "ball", "-o", "hard.glb", "--tier", "medium", "--no-fringe")
        soft, hard = (self.render_in_three(path, size=500, rotate=[90, 0, 0])
                      for path in ["medium.glb", self.url("hard.glb")])
        translucent_pixels = [((image[..., 3] > 0.05) & (image[..., 3] < 0.95)).sum() for image in (soft, hard)]
        self.assertGreater(translucent_pixels[0], 3 * translucent_pixels[1])
        # A smeared texture has streaks that run toward the pole, so it would vary less radially than tangentially.
        gradient_y, gradient_x = np.gradient(hard[..., 1])
        y, x = np.mgrid[:500, :500] - 249.5
        near_pole = radius_map(hard) < 0.15
        radial, tangential = (np.abs(slope / np.hypot(x, y))[near_pole].mean()
                              for slope in (gradient_x * x + gradient_y * y, gradient_x * y - gradient_y * x))
        self.assertAlmostEqual(radial / tangential, 1, delta=0.15)
