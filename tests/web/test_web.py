"""What scripts/build-web wrote: the package under Node and in a page, and the site."""
import base64
import gzip
import io
import json
import shutil
import zipfile

import numpy as np
from PIL import Image

from engines.engines import HERE as ENGINES, load, overlap, shrunk_rms
from pins.pins import HASHES, digest, hashes_of
from support.programs import NODE_MODULES, ROOT, ProgramTest, centroid, read_image

HERE = ROOT / "tests/web"
PACKAGE = ROOT / "build-web/package"
SITE = ROOT / "build-web/site"
SMALL = {"resolution": 128, "nap": {"resolution": 32, "strands": 400}, "loft": {"perCm2": 5}}


def as_floats(value):
    """JavaScript writes 1.0 as 1."""
    if isinstance(value, dict):
        return {key: as_floats(item) for key, item in value.items()}
    return [as_floats(item) for item in value] if isinstance(value, list) else float(value)


def picture_of(url):
    return load(io.BytesIO(base64.b64decode(url.split(",")[1])))


class Node(ProgramTest):
    def check(self, *words):
        return json.loads(self.run_program("node", HERE / "node.mjs", PACKAGE, *words).stdout)

    def test_every_ball_and_swatch_has_its_pinned_hashes(self):
        pinned = json.loads(HASHES.read_text())["presets"]
        del pinned["toy"]
        found = {name: baked["hashes"] | {part: digest(json.dumps(as_floats(value)).encode())
                                          for part, value in baked["parts"].items()}
                 for name, baked in self.check("presets").items()}
        self.assertEqual(found, pinned)

    def test_a_presets_draft_has_its_text_with_no_browser(self):
        whole, draft = self.check("ink")
        self.assertGreater(whole, 1)
        self.assertAlmostEqual(draft / whole, 1, delta=0.05)

    def test_a_png_by_name_or_in_the_config_gives_the_programs_bytes(self):
        Image.fromarray(np.random.default_rng(1).integers(0, 256, (30, 50, 4), np.uint8)).save(self.dir / "mark.png")
        url = "data:image/png;base64," + base64.b64encode((self.dir / "mark.png").read_bytes()).decode()
        for name, image in {"named": "mark.png", "inside": url}.items():
            config = SMALL | {"seed": 7, "mapping": "octahedral", "felt.color": "rgb(10, 50%, 200)",
                              "decals": [{"image": image}]}
            (self.dir / f"{name}.json").write_text(json.dumps(config))
            self.feltbake("bake", f"{name}.json", "-o", name, "--format", "ktx2")
            found = self.check("hashes", f"{name}.json", "mark.png")
            self.assertLessEqual(found.items(), hashes_of(self.dir / name).items())
        self.assertEqual(self.manifest("named"), self.manifest("inside"))

    def test_a_bad_or_huge_config_is_refused_and_the_next_bakes(self):
        bad = ['{"felt": {"colour": "red"}}', '{"wear": {"amount": 2}}', '{"extends": "wron"}', '{"seed": 1,, }']
        result = self.check("failures", *bad, '{"resolution": 16384}', "toy", '{"decals": [{"image": "a.png"}]}',
                            '{"decals": [{"text": "Zoë"}]}')
        for text, failure in zip(bad, result["failures"]):
            (self.dir / "the config").write_text(text)
            self.assertEqual(failure.replace("Error", "feltbake: error", 1),
                             self.feltbake("bake", "the config", "-o", "ball", code=2).stderr.strip())
        for cause, failure in zip(["of memory", "balls and swatches", "a.png: it is not among", "only a browser"],
                                  result["failures"][len(bad):]):
            self.assertIn(cause, failure)
        self.assertEqual(result["next"], ["albedo"])

    def test_it_reports_progress_and_can_be_stopped(self):
        result = self.check("control")
        self.assertEqual((result["shares"], result["shares"][-1]), (sorted(result["shares"]), 1))
        self.assertLess(result["heard"], 10)
        self.assertTrue(result["midway"].startswith("AbortError") and result["before"].startswith("AbortError"))
        self.assertIn('the nearest is "albedo"', result["map"])


class Pages(ProgramTest):
    def drive(self, folder, script):
        self.report = json.loads(self.run_program("node", HERE / "browser.mjs", folder, script, self.dir).stdout)
        self.assertEqual((self.report["errors"], self.report["elsewhere"]), ([], []))
        return self.report["result"]

    def check_app(self, result):
        draft, whole, pink = (picture_of(result[name]) for name in ("draft", "whole", "pink"))
        self.assertTrue(result["isThrees"])
        self.assertAlmostEqual((whole[..., 3] > 0.5).mean(), 0.44, delta=0.03)
        self.assertTrue(0.002 < shrunk_rms(whole, draft) < 0.1)
        np.testing.assert_allclose(centroid(whole[..., 2] > whole[..., 1] + 0.03), [0, 0], atol=0.06)
        np.testing.assert_allclose(centroid(whole[..., 0] > whole[..., 1] + 0.3), [0, -0.39], atol=0.03)
        self.assertGreater(pink[..., 0].sum(), 2.5 * pink[..., 1].sum())
        self.assertEqual((result["shares"], result["shares"][-1]), (sorted(result["shares"]), 1))
        self.assertLessEqual(result["textures"], 1)  # three's own table, if this release has one

    def test_the_packed_file_draws_from_an_import_map_and_from_vite(self):
        app = self.dir / "app"
        app.mkdir()
        (app / "package.json").write_text('{"name": "app", "type": "module"}')
        packed = self.run_program("npm", "pack", PACKAGE, "--silent").stdout.strip()
        self.run_program("npm", "install", "--offline", "--no-audit", "--no-fund", self.dir / packed, cwd=app)
        shutil.copytree(NODE_MODULES / "three", app / "node_modules/three", ignore=shutil.ignore_patterns("src"))
        shutil.copy(HERE / "app.js", app)
        page = '<!doctype html><link rel="icon" href="data:,">{}<script type="module" src="app.js"></script>'
        (app / "index.html").write_text(page.format(""))
        self.run_program(NODE_MODULES / ".bin/vite", "build", cwd=app)
        self.check_app(self.drive(app / "dist", "result"))

        imports = {"three": "/node_modules/three/build/three.module.js", "feltbake": "/node_modules/feltbake/index.js"}
        import_map = f'<script type="importmap">{json.dumps({"imports": imports})}</script>'
        (app / "index.html").write_text(page.format(import_map))
        result = self.drive(app, "result")
        self.check_app(result)
        ours = [app / path[1:] for path in self.report["fetched"] if "/feltbake/" in path]
        zipped = sum(len(gzip.compress(path.read_bytes())) for path in ours)
        print("gzipped", zipped)
        self.assertTrue(300_000 < zipped <= 700_000, zipped)

        # The browser has the program's font here, so its lettering must fall on the program's.
        (self.dir / "text.json").write_text(json.dumps(SMALL | {"resolution": 1024, "decals": [result["text"]]}))
        self.feltbake("bake", "text.json", "-o", "text", "--format", "png")
        self.assertGreater(overlap(np.reshape(result["ink"], (512, 1024)) > 127,
                                   read_image(self.dir / "text/inkMask.png")[..., 0] > 0.5), 0.9)

    def test_the_page_goes_from_a_logo_to_each_download(self):
        (self.dir / "logo.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40"><rect width="60" height="40" fill="white"/>'
            '<path d="M10 30L30 8L50 30z" fill="#0030c0"/></svg>')
        self.assertEqual(self.drive(SITE, "design"), {
            "refusal": "Reading <b>x.png failed: not an image that this browser reads",
            "overflows": False, "markup": 0})
        before, config, reloaded, reopened = (json.loads((self.dir / f"{name}.json").read_text())
                                              for name in ("before", "ball", "reloaded", "reopened"))
        self.assertEqual((reloaded, reopened), (config, config))
        logo, name = config["decals"]
        self.assertEqual((config["felt"]["color"], config["wear"]["amount"], name["text"]), ("#ff80c0", 0.2, '<i>Zoë"'))
        self.assertAlmostEqual(logo["xMm"] - before["decals"][0]["xMm"], -8.5, delta=2)
        self.assertEqual(name, before["decals"][1])

        shot = load(self.dir / "ball.png")
        self.assertEqual((shot.shape, shot[0, 0].tolist()), ((1600, 1600, 4), [1, 1, 1, 1]))
        self.assertGreater((shot[..., 0] > shot[..., 1] + 0.2).mean(), 0.25)
        self.assertTrue(0.005 < (shot[..., 2] > shot[..., 0] + 0.1).mean() < 0.05)

        self.feltbake("bake", "ball.json", "-o", "native", "--format", "png")
        with zipfile.ZipFile(self.dir / "ball-maps.zip") as maps:
            maps.extractall(self.dir / "maps")
        for path in (self.dir / "native").glob("*.png"):
            if not path.name.startswith("input-"):
                with self.subTest(path.name):
                    gap = np.abs(read_image(path) - read_image(self.dir / "maps" / path.name))
                    # Only the lettering, and the loft that it presses, may differ.
                    is_lettered = path.stem in ("albedo", "inkMask", "print", "loftCover")
                    self.assertLessEqual((gap > (0.1 if is_lettered else 2e-5)).mean(), 0.003 if is_lettered else 0)
        report = json.loads(self.run_program("node", ENGINES / "validate.mjs", "ball.glb").stdout)
        self.assertEqual(report["problems"], [])
        self.assertTrue(1_500_000 < (self.dir / "ball.glb").stat().st_size <= 3_000_000)

    def test_without_webgl_it_says_so_and_still_downloads(self):
        self.assertIn("no WebGL 2", self.drive(SITE, "withoutWebGl"))
        self.assertEqual(json.loads((self.dir / "ball.json").read_text())["decals"], [])
