"""Each tier's size and look, and its .glb in every engine."""
import json

import numpy as np

from engines.engines import HERE, EngineTest, mean_color, overlap, radii, shrunk_rms

LIMITS = {"small": 500_000, "medium": 3_000_000}
BALL_PX = {"small": 200, "medium": 900}
ONE_LEVEL = 0.001  # of 255, in the felt's faint blue
TIERS = [*LIMITS, "full"]


def ink(picture):
    return (picture[..., 1] < 0.4 * np.median(picture[radii(picture) < 0.5][:, 1])) & (radii(picture) < 0.75)


class Tiers(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prepare("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2")
        for tier in TIERS:
            cls.prepare("export", "three", "ball", "-o", tier, "--tier", tier)
            cls.prepare("export", "gltf", "ball", "-o", f"{tier}.glb", "--tier", tier)

    def test_each_meets_its_size_and_looks_like_full_at_its_own_size_on_screen(self):
        for tier, limit in LIMITS.items():
            for ending in ["", ".glb"]:
                with self.subTest(tier + ending):
                    view = {"size": round(BALL_PX[tier] / 0.72), "rotate": [20, 35, 10]}
                    ours = self.portrait(tier + ending, **view)
                    fetched = sum(self.report["fetched"].values())
                    full = self.portrait("full" + ending, **view)
                    print(tier + ending, fetched, mean_color(ours) / mean_color(full), shrunk_rms(full, ours, 4))
                    self.assertTrue(limit / 2 < fetched <= limit, fetched)
                    np.testing.assert_allclose(mean_color(ours), mean_color(full), rtol=0.03, atol=ONE_LEVEL)
                    self.assertLess(shrunk_rms(full, ours, 4), 0.05)

    def test_every_glb_is_valid_and_draws_in_every_engine(self):
        pictures = {}
        for tier in TIERS:
            report = json.loads(self.run_program("node", HERE / "validate.mjs", self.shared / f"{tier}.glb").stdout)
            self.assertEqual(report["problems"], [])
            pictures["three.js", tier] = self.portrait(f"{tier}.glb", size=200)
        for engine in ["babylon", "playcanvas", "modelViewer"]:
            pictures |= {(engine, tier): self.call("others", engine, f"{tier}.glb", 200) for tier in TIERS}
        (self.dir / "game").mkdir()
        for tier in TIERS:
            (self.dir / f"game/{tier}.glb").symlink_to(self.shared / f"{tier}.glb")
        shots = self.godot({tier: {"path": f"res://game/{tier}.glb", "size": 200} for tier in TIERS})
        pictures |= {("Godot", tier): shot["picture"] for tier, shot in shots.items()}

        expected = self.view(self.shared / "ball", 200)
        for name, picture in pictures.items():
            with self.subTest(name):
                self.assertGreater(overlap(picture[..., 3] > 0.5, expected[..., 3] > 0.5), 0.95)
                self.assertGreater(overlap(ink(picture), ink(expected)), 0.6)
                red, green, blue = mean_color(picture)
                self.assertTrue(green > red > 2 * blue, (red, green, blue))

    def test_a_glb_has_a_soft_outline_and_no_smeared_pole(self):
        self.feltbake("export", "gltf", self.shared / "ball", "-o", "hard.glb", "--tier", "medium", "--no-fringe")
        soft, hard = (self.portrait(path, size=500, rotate=[90, 0, 0]) for path in ["medium.glb", self.url("hard.glb")])
        partly = [((picture[..., 3] > 0.05) & (picture[..., 3] < 0.95)).sum() for picture in (soft, hard)]
        self.assertGreater(partly[0], 3 * partly[1])
        # A smear runs toward the pole, so the picture would change less along that way than round it.
        down, right = np.gradient(hard[..., 1])
        y, x = np.mgrid[:500, :500] - 249.5
        near = radii(hard) < 0.15
        along, around = (np.abs(slope / np.hypot(x, y))[near].mean()
                         for slope in (right * x + down * y, right * y - down * x))
        self.assertAlmostEqual(along / around, 1, delta=0.15)
