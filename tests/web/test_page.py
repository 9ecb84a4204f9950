"""Checks the design page that scripts/build-web builds, by running the scenarios of page.mjs in Chromium.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel.

self.view() returns feltview's tone-mapped image. overlap() is the intersection over union of two masks.
"""
import base64
import io
import json
import os
import zipfile

import numpy as np
from PIL import Image, ImageDraw

from export.engines import HERE as ENGINES, EngineTest, load_linear, overlap
from support.programs import ROOT, ProgramTest, read_image

SITE = os.environ.get("FELTBAKE_SITE", ROOT / "build-web/site")
LOGO = ('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40"><rect width="60" height="40" fill="white"/>'
        '<path d="M10 30L30 8L50 30z" fill="#0030c0"/></svg>')


def run_scenario(test, scenario):
    """Runs a scenario, asserts that it caused no errors or external requests, and returns its result."""
    (test.dir / "logo.svg").write_text(LOGO)
    report = json.loads(test.run_program("node", ROOT / "tests/web/page.mjs", SITE, scenario, test.dir).stdout)
    test.assertEqual((report["errors"], report["externalRequests"]), ([], []))
    return report["result"]


def decode_rgba(url):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGBA"))


def rotation(axis, angle):
    """Returns the matrix that rotates by `angle` radians about the X (0), Y (1) or Z (2) axis."""
    matrix = np.eye(3)
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix[i, i], matrix[i, j], matrix[j, i], matrix[j, j] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
    return matrix


def unwrap(image, ball_rotation, eye, target, tan_half_fov):
    """Resamples a perspective image of a unit ball on a grid that covers the lower half of its front panel."""
    x, y = np.meshgrid(np.linspace(-0.65, 0.65, 130), np.linspace(-0.1, -0.6, 50))
    points = np.dstack([x, y, np.sqrt(1 - x * x - y * y)]) @ ball_rotation.T - eye
    forward = (target - eye) / np.linalg.norm(target - eye)
    right = np.array([1.0, 0, 0])
    u, v = (points @ axis / (points @ forward) / tan_half_fov for axis in (right, np.cross(forward, right)))
    return image[tuple(((0.5 + 0.5 * t) * len(image)).astype(int) for t in (v, u))]


class Downloads(EngineTest):
    def test_a_logo_and_a_name_reach_each_download(self):
        result = run_scenario(self, "downloads")
        # The page must not scroll sideways on a phone, and must not turn the typed name into HTML elements.
        self.assertEqual((result["overflows"], result["markup"]), (False, 0))
        config = json.loads((self.dir / "ball.json").read_text())
        logo, name = config["decals"]
        before, pinched = result["before"]["decals"], result["pinched"]["decals"]
        # Each of the two PageUp presses adds 0.1 of wear.
        self.assertEqual((config["felt"]["color"], config["wear"]["amount"]), ("#ff80c0", 0.2))
        # The fingers go from 40 to 50 pixels apart.
        self.assertAlmostEqual(pinched[0]["widthMm"] / before[0]["widthMm"], 1.25, delta=0.02)
        self.assertEqual(pinched[0] | {"widthMm": 0}, before[0] | {"widthMm": 0})
        # The drag is 30 pixels to the left.
        self.assertAlmostEqual(logo["xMm"] - before[0]["xMm"], -8.5, delta=2)
        self.assertEqual((logo["widthMm"], name), (before[0]["widthMm"], before[1]))

        shot = load_linear(self.dir / "ball.png")
        self.assertEqual((shot.shape, shot[0, 0].tolist()), ((1600, 1600, 4), [1, 1, 1, 1]))
        # The image shows pink felt and a small blue logo.
        self.assertGreater((shot[..., 0] > shot[..., 1] + 0.2).mean(), 0.25)
        self.assertTrue(0.005 < (shot[..., 2] > shot[..., 0] + 0.1).mean() < 0.05)

        self.feltbake("bake", "ball.json", "-o", "native", "--format", "ktx2")
        self.feltbake("export", "textures", "native", "-o", "unreal", "--for", "unreal", "--name", "ball")
        with zipfile.ZipFile(self.dir / "ball-textures.zip") as textures:
            textures.extractall(self.dir / "page")
        self.assertEqual({path.name for path in (self.dir / "page").iterdir()} | {"feltbake-export.json"},
                         {path.name for path in (self.dir / "unreal").iterdir()})
        for suffix in ["BC", "N", "ORM"]:
            with self.subTest(suffix):
                native, page = (read_image(self.dir / folder / f"T_ball_{suffix}.png") for folder in ["unreal", "page"])
                # A canvas premultiplies alpha, so the edges of a print may round differently.
                self.assertLessEqual(np.abs(native - page).max(), 0.01)
        usdz = (self.dir / "ball.usdz").read_bytes()
        with zipfile.ZipFile(self.dir / "ball.usdz") as package:
            self.assertEqual(package.namelist()[0], "felt.usda")
            self.assertEqual([usdz.index(package.read(name)) % 64 for name in package.namelist()], [0] * 5)

    def test_emoji_and_kana_look_the_same_on_the_page_in_the_glb_and_in_a_native_bake(self):
        result = run_scenario(self, "foreignName")
        self.assertEqual(result, {"meanwhile": {"status": "Making ball.glb…", "hasProgress": True},
                                  "hasProgress": False})
        report = json.loads(self.run_program("node", ENGINES / "validate.mjs", "ball.glb").stdout)
        self.assertEqual(report["problems"], [])
        # The page exports the medium tier, whose limit is 3 MB.
        self.assertTrue(1_500_000 < (self.dir / "ball.glb").stat().st_size <= 3_000_000)
        self.feltbake("bake", "ball.json", "-o", "native", "--format", "ktx2")

        # These numbers repeat the ball's rotation and the camera that the page uses for its downloaded image.
        page_rotation = rotation(0, -0.16) @ rotation(1, 0.2) @ rotation(2, 0.04)
        page_eye = 7 * np.array([0, 0.2, 1]) / np.hypot(0.2, 1)
        page = unwrap(load_linear(self.dir / "ball.png"), page_rotation, page_eye, np.array([0, -0.08, 0]), 1.42 / 7)
        # This is feltview's camera, which engines.py describes.
        # The items are unwrap()'s ball_rotation, eye, target and tan_half_fov.
        front = (np.eye(3), np.array([0, 0, 8.0]), np.zeros(3), 1 / (0.72 * np.sqrt(63)))
        others = {"glb": self.render_in_three(self.url("ball.glb"), size=500), "native": self.view("native", 500)}
        inks = {"kana": lambda image: image[..., 2] > image[..., 1],
                "emoji": lambda image: image[..., 0] > 2 * image[..., 1] + 0.05}
        for ink, is_ink in inks.items():
            self.assertGreater(is_ink(page).mean(), 0.03, ink)
            for name, image in others.items():
                with self.subTest(ink=ink, image=name):
                    found = overlap(is_ink(page), is_ink(unwrap(image, *front)))
                    print(f"{ink} overlap of the page with {name}: {found:.2f}")
                    self.assertGreater(found, 0.7)


class View(ProgramTest):
    def test_the_view_rotates_to_show_an_edit_and_a_lost_context_is_reported(self):
        result = run_scenario(self, "hiddenSides")
        ball, swatch = (load_linear(self.dir / f"{name}.png")[60:-60, 80:-80] for name in ("name", "swatch"))
        # The dark name must have come into view on the ball, and the swatch must show its green face.
        self.assertGreater((ball[..., 1] < 0.05).mean(), 0.01)
        self.assertGreater((swatch[..., 1] > 2 * swatch[..., 0]).mean(), 0.7)
        self.assertEqual(result["downloads"], 0)
        self.assertIn("Making ball.png failed: the browser has stopped this page's graphics", result["problem"])


class State(ProgramTest):
    def test_an_edit_and_a_download_apply_to_the_preset_that_was_just_chosen(self):
        result = run_scenario(self, "editsAtOnce")
        self.assertEqual((result["config"]["mapping"], result["config"]["felt"]["color"]), ("tile", "#102030"))
        self.assertIn("no WebGL 2", result["status"])

    def test_a_long_name_can_be_enlarged_and_errors_follow_the_state(self):
        result = run_scenario(self, "names")
        # These are the name's widths in millimetres: at first, and after each step of its size slider.
        self.assertEqual(result["widths"][0], 40)
        self.assertGreater(min(np.diff(result["widths"])), 5)
        self.assertIn("Only the first 40 of these 45 characters", result["limit"])
        invisible, fixed, refusal, dismissed = result["problems"]
        self.assertIn("prints nothing", invisible)
        self.assertIn("Reading <b>x.png failed: not an image that this browser reads", refusal)
        self.assertEqual((fixed, dismissed), ("", ""))

    def test_a_background_is_removed_everywhere_or_outside_or_kept(self):
        badge = Image.new("RGB", (200, 200), "#ece4d2")
        ImageDraw.Draw(badge).ellipse((20, 20, 180, 180), "navy")
        ImageDraw.Draw(badge).rectangle((80, 80, 120, 120), "#ece4d2")
        badge.save(self.dir / "badge.jpg", quality=85)
        alphas = {}
        for choice, url in run_scenario(self, "backgrounds").items():
            alpha = decode_rgba(url)[..., 3]
            # The three samples are in the corner, in the navy disc, and in the square inside the disc.
            alphas[choice] = [alpha[int(y * len(alpha)), int(x * len(alpha))] for x, y in [(0, 0), (.5, .2), (.5, .5)]]
        self.assertEqual(alphas, {"default": [0, 255, 0], "outside": [0, 255, 255], "keep": [255, 255, 255]})

    def test_undo_brings_back_discarded_work_and_a_design_reopens(self):
        (self.dir / "text.json").write_text('{"decals": [{"text": "さくら"}]}')
        (self.dir / "lost-image.json").write_text('{"decals": [{"image": "club.png"}]}')
        result = run_scenario(self, "undoAndFiles")
        design = json.loads((self.dir / "ball.json").read_text())
        # These count the "Your file" entries in the preset list: at first, and after each way of discarding.
        self.assertEqual(result["entries"], [0, 0, 1, 0])
        self.assertEqual([step["changed"]["text"] for step in result["undone"]], ["Mia 🎾", "さくら", ""])
        for step in result["undone"]:
            self.assertNotEqual(step["changed"]["config"], design)
            self.assertEqual(step["config"], design)
        self.assertEqual((result["redoneText"], result["reopened"]["text"]), ("", "Mia 🎾"))
        for config in (result["reopened"]["config"], result["refused"]["config"]):
            # Reopening may round the name's placement, so those keys are compared approximately.
            for key in ("xMm", "yMm", "widthMm"):
                self.assertAlmostEqual(config["decals"][1][key], design["decals"][1][key])
                config["decals"][1][key] = design["decals"][1][key]
            self.assertEqual(config, design)
        self.assertIn("club.png", result["refused"]["problem"])

    def test_a_change_in_another_tab_is_announced_and_can_be_undone(self):
        result = run_scenario(self, "twoTabs")
        self.assertIn("changed in another tab", result["notice"])
        self.assertEqual(result["undone"], "First")

    def test_a_failed_reload_keeps_the_design(self):
        result = run_scenario(self, "failedReload")
        self.assertIn("worker", result["failure"])
        self.assertEqual((result["retried"], result["reloaded"]), (result["before"], result["before"]))

    def test_a_design_that_release_1_2_0_saved_is_restored(self):
        (self.dir / "saved.json").write_text(json.dumps({
            "preset": "worn", "base": {"felt": {"color": "#ff80c0"}, "wear": {"amount": 0.4}}, "keepsOwnPrint": False,
            "logo": {"image": "data:image/svg+xml;base64," + base64.b64encode(LOGO.encode()).decode(),
                     "xMm": 3, "yMm": 6, "widthMm": 24, "angleDeg": 0},
            "name": {"text": "Alexandra", "color": "#17171b", "heightMm": 5.5, "xMm": 0, "yMm": -12, "widthMm": 40,
                     "angleDeg": 0}}))
        result = run_scenario(self, "savedByRelease")
        config = result["config"]
        self.assertEqual((result["text"], config["felt"]["color"], config["wear"]["amount"]),
                         ("Alexandra", "#ff80c0", 0.4))
        self.assertEqual([(decal["xMm"], decal["widthMm"]) for decal in config["decals"]], [(3, 24), (0, 40)])
