"""Checks `feltbake diff`."""
import base64
import json
import re

import numpy as np

from support.programs import ROOT, ProgramTest, read_image, settings

LOGO = ["--preset", "logo"]


class Diff(ProgramTest):
    def report(self, *arguments, code=1):
        return json.loads(self.feltbake("diff", *arguments, "--json", code=code).stdout)

    def edit_config(self, folder, change):
        """Calls `change` on the config in a bake's manifest, which is quicker than baking each value."""
        manifest = self.manifest(folder)
        change(manifest["config"])
        (self.dir / folder / "manifest.json").write_text(json.dumps(manifest))

    def test_a_colour_level_passes_and_a_moved_logo_fails_and_their_pictures_share_a_scale(self):
        fibres = [*LOGO, *settings("loft.perCm2=40", "strays.fuzz=2000", "resolution=128")]
        self.bake("old", *fibres, *settings("felt.color=#dde93e"))
        self.bake("tinted", *fibres, *settings("felt.color=#deea3f"))
        self.bake("moved", *fibres, *settings("felt.color=#dde93e", "decals.0.xMm=2"))
        tinted = self.report("old", "tinted", "--tolerance", "0.05", "--pictures", "t", code=0)
        self.assertEqual(tinted["config"], {"felt.color": {"old": "#dde93e", "new": "#deea3f"}})
        self.assertGreater(tinted["parts"]["loft"]["largest"], 0)
        moved = self.report("old", "moved", "--tolerance", "0.05", "--pictures", "m")
        self.assertEqual(moved["config"], {"decals.0.xMm": {"old": 0, "new": 2}})
        for folder, report in [("t", tinted), ("m", moved)]:
            brightest = read_image(self.dir / folder / "albedo.diff.png").max()
            self.assertAlmostEqual(brightest, report["parts"]["albedo"]["largest"], delta=1 / 255)
        self.assertIn("decals.0.xMm: 0.0 -> 2.0\n", self.feltbake("diff", "old", "moved", "--tolerance", "1e6").stdout)

    def test_the_tolerance_applies_to_fibres_that_were_added_or_removed(self):
        self.bake("old")
        self.bake("more", *settings("strays.fuzz=60", "loft.perCm2=2.2"))
        self.bake("none", *settings("strays.fuzz=0", "strays.loops=0", "strays.crossing=0", "strays.flyaways=0",
                                    "loft.perCm2=0", "loft.lint=0"))
        for other in ["more", "none"]:
            parts = self.report("old", other, "--tolerance", "80", code=0)["parts"]
            swapped = self.report(other, "old")["parts"]
            for name in ["strays", "loft"]:
                self.assertTrue(0.5 < parts[name]["largest"] == swapped[name]["largest"] < 30, (other, parts[name]))

    def test_maps_of_different_sizes_are_compared_at_the_smaller_size(self):
        self.bake("small")
        self.bake("large", *settings("resolution=128", "nap.layers=8"))
        self.bake("odd", *settings("resolution=90"))
        report = self.report("small", "large", "--pictures", "p")
        small, large = (read_image(self.dir / name / "albedo.exr") for name in ["small", "large"])
        reduced = large.reshape(32, 2, 64, 2, -1).mean(axis=(1, 3))
        self.assertAlmostEqual(report["parts"]["albedo"]["largest"], np.abs(reduced - small).max(), delta=0.02)
        self.assertEqual(report["parts"]["albedo"]["note"], "size 64x32 to 128x64")
        self.assertEqual(report["parts"]["napLayers"]["note"], "size 32x32x6 to 32x32x8")
        self.assertEqual(read_image(self.dir / "p/albedo.diff.png").shape[:2], (32, 64))
        self.assertLess(report["parts"]["seamTangent"]["rms"], 0.3)
        self.assertLess(self.report("odd", "small")["parts"]["albedo"]["rms"], 0.05)

    def test_another_mapping_or_a_map_that_was_left_out_always_differs(self):
        self.bake("old")
        self.bake("folded", *settings("mapping=octahedral"))
        self.bake("few", "--maps", "albedo")
        self.assertEqual(self.report("old", "folded", "--tolerance", "1e6")["parts"]["albedo"],
                         {"differs": True, "largest": None, "rms": None, "note": "mapping equirect to octahedral"})
        self.assertEqual(self.report("old", "few", "--tolerance", "1e6")["parts"]["loft"]["note"],
                         "only in the old bake")

    def test_an_older_release_lists_no_key_that_it_merely_lacks(self):
        old = ROOT / "tests/compat/v1/bake"
        self.feltbake("bake", old / "manifest.json", "-o", "new", *settings("loft.perCm2=2"))
        report = self.report(old, "new", "--tolerance", "1e6", code=0)
        self.assertEqual(report["config"]["loft.perCm2"], {"new": 2})
        self.assertNotIn("mesh.file", report["config"])
        self.assertEqual(report["parts"]["loftCover"]["note"], "only in the new bake")

    def test_markdown_keeps_text_literal_and_short(self):
        image = "data:image/png;base64," + base64.b64encode((ROOT / "configs/logo.png").read_bytes()).decode()
        (self.dir / "inline.json").write_text(json.dumps({"decals": [{"image": image}]}))
        self.bake("old")
        self.bake("new", "inline.json")
        markdown = self.feltbake("diff", "old", "new", "--markdown", code=1).stdout
        self.assertEqual(re.findall(r"^\| `(decals.*?)` \| \(none\)", markdown, re.M), ["decals.0.image"])
        self.assertRegex(markdown, r"\| `inkMask` \| [\d.]+ \| [\d.]+ \| \*\*differs\*\* \|")

        self.edit_config("old", lambda config: config.update(decals=[{"text": "é" * 500 + "1" + "é" * 500}]))
        self.edit_config("new", lambda config: config.update(decals=[
            {"text": "é" * 500 + "2" + "é" * 500}, {"text": "a|b `c`\n# <b>*d*</b>"}, {"image": image}]))
        result = self.feltbake("diff", "old", "new", "--markdown", code=1)
        self.assertIn("has been edited", result.stderr)
        self.assertIn('| `decals.1.text` | (none) | `` "a\\|b `c`\\n# <b>*d*</b>" `` |\n', result.stdout)
        self.assertRegex(result.stdout, r'`"\.\.\.é+1é+\.\.\."` \| `"\.\.\.é+2é+\.\.\."`')
        self.assertLess(len(result.stdout), 1500)

    def test_bad_input_is_reported(self):
        self.assert_refused(self.feltbake("diff", "a", "b", "--markdown", "--json", code=2), "--markdown")
        self.assertEqual(self.report("absent", "absent", code=3)["status"], "error")
