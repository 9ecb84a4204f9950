"""Checks that every preset still bakes to its pinned hashes and draws as its pinned image.

Pinned results are the golden files that scripts/pin stores in this folder.
"""
import json

import numpy as np
from PIL import Image

from pins.pins import HASHES, HERE, VIEW, changes, hashes_of
from support.programs import FELTVIEW, ProgramTest


class Pins(ProgramTest):
    def rms_error(self, bake, preset, *flags):
        """Draws a bake, and returns its RMS difference from a preset's pinned image, in 8-bit levels."""
        # VIEW is the flags with which the pinned images were drawn, and HERE is this folder.
        self.feltview(bake, "--screenshot", "view.png", *VIEW, *flags)
        drawn, pinned = (np.asarray(Image.open(path).convert("RGB"), float)
                         for path in [self.dir / "view.png", HERE / f"{preset}.png"])
        return np.sqrt(((drawn - pinned) ** 2).mean())

    def test_every_preset_bakes_and_draws_as_pinned_for_this_version(self):
        # The file holds the baker's version, as "generator", and each preset's hashes.
        pinned = json.loads(HASHES.read_text())
        found = {}
        for preset in [line.split()[0] for line in self.feltbake("presets").stdout.splitlines()]:
            self.feltbake("bake", "--preset", preset, "--format", "ktx2", "-o", preset)
            found[preset] = hashes_of(self.dir / preset)
            if FELTVIEW.exists():
                with self.subTest(preset):
                    self.assertLess(self.rms_error(preset, preset), 1.5, "if the new look is meant, run scripts/pin")
        self.assertEqual(self.feltbake("--version").stdout.strip(), pinned["generator"], "run scripts/pin")
        self.assertEqual(found.keys(), pinned["presets"].keys(), "run scripts/pin")
        self.assertEqual(changes(pinned["presets"], found), [],
                         "what is baked has changed: raise the version in CMakeLists.txt, then run scripts/pin")

        # Confirm that these checks can fail: a different seed, or a tenth of a stop of exposure, must be detected.
        self.feltbake("bake", "--format", "ktx2", "--set", "seed=2", "-o", "other")
        self.assertIn("tennis.albedo", changes(pinned["presets"], {"tennis": hashes_of(self.dir / "other")}))
        if FELTVIEW.exists():
            self.assertGreater(self.rms_error("tennis", "tennis", "--exposure", "0.1"), 1.5)
