"""Checks the USD export with OpenUSD's own programs. `scripts/test-platform usd` runs this, with them on the PATH."""
import os

import numpy as np

from export.engines import VIEW, load_linear, mean_color
from support.programs import ProgramTest, read_image

# If this variable names a folder, usdrecord's pictures are left there.
PICTURES = os.environ.get("FELTBAKE_KEEP_PICTURES")


class OpenUsd(ProgramTest):
    def test_each_tier_of_each_surface_passes_the_arkit_check_and_draws_in_its_colour(self):
        for preset in ["logo", "baize", "toy"]:
            self.feltbake("bake", "--preset", preset, "-o", preset, "--format", "ktx2")
            self.feltview(preset, "--screenshot", "view.exr", "--size", "128x128", *VIEW)
            expected = mean_color(read_image(self.dir / "view.exr"))
            for tier, *flags in [["small"], ["medium"], ["full"], ["full", "--strays", "--name", 'a "b" \\ é\n']]:
                with self.subTest(preset, tier=tier, flags=flags):
                    self.feltbake("export", "usd", preset, "-o", "a.usdz", "--tier", tier, *flags)
                    self.assertIn("Success", self.run_program("usdchecker", "--arkit", "--strict", "a.usdz").stdout)
                    picture = self.dir / (PICTURES or ".") / f"{preset}-{tier}{'-strays' * bool(flags)}.png"
                    self.run_program("xvfb-run", "--auto-servernum", "usdrecord", "--complexity", "high", "a.usdz",
                                     picture)
                    # The light is usdrecord's own, so only the hue is compared.
                    color = mean_color(load_linear(picture))
                    np.testing.assert_allclose(color / color.sum(), expected / expected.sum(), atol=0.08)
