"""Checks the npm package that scripts/build-web builds, under Node.js and in a page.

overlap() is the intersection over union of two masks. centroid() returns coordinates from -1 to 1, with y up. `code` is
the expected exit code, and 2 means invalid input.
"""
import base64
import gzip
import json
import shutil

import numpy as np
from PIL import Image

from export.engines import overlap, downsampled_rms
from pins.pins import HASHES, digest, hashes_of
from support.programs import ProgramTest, centroid, read_image
from web.apps import HERE, IMPORT_MAP, PACKAGE, VITE, AppTest, decode_data_url, write_page

# This config bakes quickly, with few fibres in the felt's dense layer (nap) and few loose ones (loft).
SMALL = {"resolution": 128, "nap": {"resolution": 32, "strands": 400}, "loft": {"perCm2": 5}}


def as_floats(value):
    """Converts every number in a JSON value to a float, because JavaScript writes 1.0 as 1."""
    if isinstance(value, dict):
        return {key: as_floats(item) for key, item in value.items()}
    return [as_floats(item) for item in value] if isinstance(value, list) else float(value)


class Node(ProgramTest):
    def run_check(self, *arguments):
        """Runs one of the checks in node.mjs, and returns its result."""
        return json.loads(self.run_program("node", HERE / "node.mjs", PACKAGE, *arguments).stdout)

    def test_every_ball_and_swatch_has_its_pinned_hashes(self):
        pinned = json.loads(HASHES.read_text())["presets"]
        del pinned["toy"]  # The web baker does not bake models.
        found = {name: baked["hashes"] | {part: digest(json.dumps(as_floats(value)).encode())
                                          for part, value in baked["parts"].items()}
                 for name, baked in self.run_check("presets").items()}
        self.assertEqual(found, pinned)

    def test_a_presets_draft_has_its_text_with_no_browser(self):
        whole, draft = self.run_check("ink")
        self.assertGreater(whole, 1)
        self.assertAlmostEqual(draft / whole, 1, delta=0.05)

    def test_a_named_or_embedded_png_bakes_the_same_bytes_as_the_native_baker(self):
        Image.fromarray(np.random.default_rng(1).integers(0, 256, (30, 50, 4), np.uint8)).save(self.dir / "mark.png")
        url = "data:image/png;base64," + base64.b64encode((self.dir / "mark.png").read_bytes()).decode()
        for name, image in {"named": "mark.png", "inside": url}.items():
            config = SMALL | {"seed": 7, "mapping": "octahedral", "felt.color": "rgb(10, 50%, 200)",
                              "decals": [{"image": image}]}
            (self.dir / f"{name}.json").write_text(json.dumps(config))
            self.feltbake("bake", f"{name}.json", "-o", name, "--format", "ktx2")
            found = self.run_check("hashes", f"{name}.json", "mark.png")
            self.assertLessEqual(found.items(), hashes_of(self.dir / name).items())
        self.assertEqual(self.manifest("named"), self.manifest("inside"))

    def test_a_bad_or_huge_config_is_refused_and_the_next_bakes(self):
        bad = ['{"felt": {"colour": "red"}}', '{"wear": {"amount": 2}}', '{"extends": "wron"}', '{"seed": 1,, }']
        result = self.run_check("failures", *bad, '{"resolution": 16384}', "toy", '{"decals": [{"image": "a.png"}]}',
                                '{"decals": [{"text": "Zoë"}]}')
        # The web baker must give the same message as the native one. It calls its input "the config", so the file has
        # that name.
        for text, failure in zip(bad, result["failures"]):
            (self.dir / "the config").write_text(text)
            self.assertEqual(failure.replace("Error", "feltbake: error", 1),
                             self.feltbake("bake", "the config", "-o", "ball", code=2).stderr.strip())
        for cause, failure in zip(["of memory", "balls and swatches", "a.png: it is not among", "only a browser"],
                                  result["failures"][len(bad):]):
            self.assertIn(cause, failure)
        self.assertEqual(result["next"], ["albedo"])

    def test_a_bake_reports_progress_and_can_be_aborted(self):
        result = self.run_check("control")
        self.assertEqual((result["fractions"], result["fractions"][-1]), (sorted(result["fractions"]), 1))
        self.assertLess(result["progressCalls"], 10)
        # `midway` is the error of a bake that was aborted while it ran, and `before` that of one aborted in advance.
        self.assertTrue(result["midway"].startswith("AbortError") and result["before"].startswith("AbortError"))
        self.assertIn('the nearest is "albedo"', result["map"])

    def test_an_error_in_on_progress_rejects_the_bake(self):
        self.assertEqual(self.run_check("throwingCallback"), ["RangeError: thrown", "RangeError: rejected", "none"])

    def test_an_aborted_bake_does_not_wait_for_a_worker_or_a_download(self):
        self.assertEqual(self.run_check("abortWhileWaiting"), {
            "queued": "AbortError", "loading": "AbortError", "finishedFirst": 0, "others": ["none"] * 3})

    def test_the_config_is_optional(self):
        result = self.run_check("noConfig")
        self.assertEqual(result["omitted"], result["empty"])
        self.assertEqual(result["glb"], "glTF")


class Pages(AppTest):
    def check_app(self, result):
        """Asserts that app.js drew the expected ball, with navy text at its centre and a red dot below it."""
        # These are the draft, the full bake, and the full bake with a live change of colour.
        draft, whole, pink = (decode_data_url(result[name]) for name in ("draft", "whole", "pink"))
        self.assertTrue(result["isThreeMesh"])
        self.assertAlmostEqual((whole[..., 3] > 0.5).mean(), 0.44, delta=0.03)
        self.assertTrue(0.002 < downsampled_rms(whole, draft) < 0.1)
        np.testing.assert_allclose(centroid(whole[..., 2] > whole[..., 1] + 0.03), [0, 0], atol=0.06)
        np.testing.assert_allclose(centroid(whole[..., 0] > whole[..., 1] + 0.3), [0, -0.39], atol=0.03)
        self.assertGreater(pink[..., 0].sum(), 2.5 * pink[..., 1].sum())
        self.assertEqual((result["fractions"], result["fractions"][-1]), (sorted(result["fractions"]), 1))
        self.assertLessEqual(result["textures"], 1)  # Some releases of three.js keep one lookup texture of their own.

    def test_the_packed_file_draws_from_an_import_map_and_from_vite(self):
        shutil.copy(HERE / "app.js", self.dir / "main.js")
        write_page(self.dir)
        self.run_program("node", VITE, "build")
        self.check_app(self.result_of(self.serve(self.dir / "dist").url))

        write_page(self.dir, head=IMPORT_MAP)
        server = self.serve(self.dir)
        result = self.result_of(server.url)
        self.check_app(result)
        # The files that the page fetched from the package must stay within a download budget, in gzipped bytes.
        package_files = [path for path in server.served if "node_modules/feltbake" in str(path)]
        zipped = sum(len(gzip.compress(path.read_bytes())) for path in package_files)
        print("gzipped", zipped)
        self.assertTrue(300_000 < zipped <= 700_000, zipped)

        # On this machine the browser has the same font as the native baker, so their text must coincide.
        (self.dir / "text.json").write_text(json.dumps(SMALL | {"resolution": 1024, "decals": [result["text"]]}))
        self.feltbake("bake", "text.json", "-o", "text", "--format", "png")
        self.assertGreater(overlap(np.reshape(result["ink"], (512, 1024)) > 127,
                                   read_image(self.dir / "text/inkMask.png")[..., 0] > 0.5), 0.9)
