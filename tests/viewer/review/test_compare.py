"""Checks `feltview --compare`. test_ci_guide.py checks it on a change of colour, and on a logo that faces the front."""
import re
import shutil

import numpy as np

from support.programs import ROOT, ProgramTest, centroid, hashes, read_image, settings

VIEW_PX = 420  # The side of the three large panels at the top of the picture.
LABEL_PX = 20
GATE = ["--max-delta-e", "5"]


class Compare(ProgramTest):
    def change(self, new, old, *flags, code=0):
        """Returns the reported colour difference, and the side from which it was seen."""
        result = self.feltview(new, "--compare", old, "--screenshot", "change.png", *flags, code=code)
        size, side = re.search(r"delta E ([\d.]+), seen from the ([a-z ]+)", result.stdout).groups()
        return float(size), side

    def marked_pixels(self):
        """Returns a mask of the red and yellow pixels in the large difference panel."""
        panel = read_image(self.dir / "change.png")[LABEL_PX:LABEL_PX + VIEW_PX, 2 * VIEW_PX:]
        return panel[..., 0] - panel[..., 2] > 0.5

    def test_a_small_mark_that_moves_between_the_main_sides_is_caught_and_marked(self):
        # The dot lies on the back panel, about as far from each of three axes as is possible.
        dot = settings("resolution=256", "decals.0.image=builtin:dot", "decals.0.widthMm=3", "decals.0.panel=back",
                       "decals.0.xMm=14")
        self.bake("old", *dot, *settings("decals.0.yMm=26"))
        self.bake("new", *dot, *settings("decals.0.yMm=28"))
        size, side = self.change("new", "old", *GATE, code=1)
        self.assertGreater(size, 15)
        self.assertTrue(0.001 < self.marked_pixels().mean() < 0.02)
        # In the side that is enlarged, the mark is well inside the ball's outline.
        self.assertLess(np.linalg.norm(centroid(self.marked_pixels())), 0.75, side)

    def test_reshuffled_fibres_pass_although_diff_sees_them(self):
        fibres = settings("nap.resolution=128", "nap.strands=8000", "loft.perCm2=60", "strays.fuzz=2000")
        self.bake("old", *fibres)
        self.bake("new", *fibres, *settings("nap.curlRadiusMm=1.2", "loft.lengthMm=5.3", "strays.fuzz=2300"))
        self.feltbake("diff", "old", "new", "--tolerance", "0.5", code=1)
        self.assertGreater(self.change("new", "old", *GATE)[0], 0.1)
        self.assertFalse(self.marked_pixels().any())

    def test_swatches_are_drawn_at_one_scale(self):
        self.bake("old", "--preset", "baize")
        self.bake("new", "--preset", "baize", *settings("tile.sizeMm=94"))
        self.change("new", "old", *GATE, code=1)
        self.assertFalse(self.marked_pixels()[100:-100, 100:-100].any())

    def test_a_bake_of_the_first_release_equals_itself(self):
        bake = ROOT / "tests/compat/v1/bake"
        self.assertEqual(self.change(bake, bake, "--max-delta-e", "0")[0], 0)

    def test_a_model_is_compared_and_only_the_new_bake_takes_a_finish(self):
        bake = ROOT / "tests/compat/v1.2/model/bake"
        self.change(bake, bake, "--set", "wet.amount=1", *GATE, code=1)

    def test_bad_flags_and_outputs_that_are_inputs_are_refused(self):
        shutil.copytree(ROOT / "tests/compat/v1", self.dir, dirs_exist_ok=True)
        self.bake("new", "--format", "png")
        before = hashes(self.dir)
        for flags, code, cause in [
            ("--compare bake --screenshot bake/albedo.png", 2, "is part of a bake"),
            ("--compare bake --screenshot new/albedo.png", 2, "is part of a bake"),
            ("--compare bake --screenshot mark.png", 2, "is one of the inputs"),  # Only the old bake uses it.
            ("--compare bake", 2, "--screenshot"),
            ("--screenshot a.png --max-delta-e 5", 2, "--compare"),
            ("--compare bake --screenshot a.png --max-delta-e nan", 2, "0 to 1000"),
            ("--compare bake --screenshot a.exr", 2, "not an EXR"),
            ("--compare bake --screenshot a.png --turntable 3", 2, "--turntable"),
            ("--compare config.json --screenshot a.png", 2, "is a config, not a bake"),
            ("--compare absent --screenshot a.png", 3, "absent"),
        ]:
            with self.subTest(flags):
                self.assert_refused(self.feltview("new", *flags.split(), code=code), cause)
        self.assertEqual(hashes(self.dir), before)
