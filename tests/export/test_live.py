"""Checks that a ball which is changed at run time, in three.js or Godot, looks like one baked with that change.

`self.call("live", NAME, ...)` runs the function NAME of pages/live.js. Images are arrays of linear, premultiplied RGBA,
indexed by row, column and channel. The ball spans 0.72 of the image.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves. `self.report`
holds the last browser call's console `messages`, and the sizes of the files that it `fetched`. self.linear_view()
returns feltview's image before tone mapping. radius_map() gives each pixel's distance from the centre, in ball radii.
overlap() is the intersection over union of two masks. centroid() returns coordinates from -1 to 1, with y up.
"""
import json

import numpy as np
from PIL import Image

from export.engines import EngineTest, mean_color, overlap, radius_map, downsampled_rms
from support.programs import ROOT, centroid, settings

FINISHES = {
    "pink": {"felt.color": "hotpink", "seam.color": "#203080"},
    "twoTone": {"felt.backColor": "#ff7a1f", "wear.amount": 0.25},
    "worn": {"wear.amount": 0.7, "wear.dirt": 0.45},
    "clay": {"wear.amount": 0.35, "wear.dirt": 0.6, "wear.dust": 0.5, "wear.dirtColor": "#c2683a"},
    "wet": {"wear.amount": 0.15, "wet.amount": 0.9},
    "dead": {"wear.amount": 1, "wear.dirt": 1, "felt.color": "#f0f0e0"},
}
# These are the Godot scene's properties for each config key.
GODOT_NAMES = {"felt.color": "felt_color", "felt.backColor": "back_color", "seam.color": "seam_color",
               "wear.amount": "wear", "wear.dirt": "dirt", "wear.dust": "dust", "wear.dirtColor": "dirt_color",
               "wet.amount": "wet"}
SIZE = 200
BALL = ["--preset", "logo", "--format", "ktx2", *settings("resolution=512", "nap.resolution=256")]


def finish_flags(finish):
    """Returns the --set flags that bake a finish."""
    return settings(*(f"{key}={value}" for key, value in finish.items()))


def godot_value(value):
    """Returns a number or a CSS colour in the syntax of Godot's str_to_var()."""
    if not isinstance(value, str):
        return str(float(value))
    return "Color({}, {}, {}, 1)".format(*np.array(Image.new("RGB", (1, 1), value).getpixel((0, 0))) / 255)


def ink(image):
    """Returns a mask of the opaque pixels that are much darker than the felt."""
    return (image[..., 1] < 0.3 * np.median(image[image[..., 3] == 1][:, 1])) & (image[..., 3] == 1)


class Live(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for name, finish in {"new": {}, **FINISHES}.items():
            cls.prepare("bake", "-o", f"{name}-bake", *BALL, *finish_flags(finish))
        # "new" is the export of an unworn ball, which most tests change at run time.
        cls.prepare("export", "three", "new-bake", "-o", "new")
        # The mark is an L shape, which has no rotational or mirror symmetry.
        mark = np.zeros((60, 100, 4), np.uint8)
        mark[:, :30, 3] = mark[:20, :, 3] = 255
        Image.fromarray(mark).save(cls.shared / "mark.png")

    def test_six_finishes_look_as_if_baked_in_three(self):
        live = self.call("live", "finishes", "new", SIZE, FINISHES)
        for name in FINISHES:
            with self.subTest(name):
                baked = self.linear_view(self.shared / f"{name}-bake", SIZE)
                print(name, mean_color(live[name]) / mean_color(baked), downsampled_rms(baked, live[name]))
                np.testing.assert_allclose(mean_color(live[name]), mean_color(baked), rtol=0.03)
                self.assertLess(downsampled_rms(baked, live[name]), 0.05)

    def test_six_finishes_look_as_if_baked_in_godot(self):
        self.feltbake("export", "godot", self.shared / "new-bake", "-o", "game/ball")
        ball = {"path": "res://game/ball/felt.tscn", "size": SIZE}
        # The spin of 524 radians a second is 5000 revolutions a minute.
        shots = self.godot({
            name: ball | {"set": {GODOT_NAMES[key]: godot_value(value) for key, value in finish.items()}}
            for name, finish in FINISHES.items()
        } | {"still": ball, "spun": ball | {"set": {"spin": "Vector3(0, 0, 524)"}}})
        for name in FINISHES:
            with self.subTest(name):
                live, baked = shots[name]["image"], self.linear_view(self.shared / f"{name}-bake", SIZE)
                print(name, mean_color(live) / mean_color(baked), downsampled_rms(baked, live))
                np.testing.assert_allclose(mean_color(live), mean_color(baked), rtol=0.05)
                self.assertLess(downsampled_rms(baked, live), 0.08)
        # The ball spins about the view axis, so the blur must smooth a ring around its centre.
        ring = np.abs(radius_map(shots["still"]["image"]) - 0.3) < 0.02
        self.assertLess(shots["spun"]["image"][ring, 1].std(), 0.35 * shots["still"]["image"][ring, 1].std())

    def test_prints_land_where_baked_ones_do_on_a_ball_a_swatch_and_a_model(self):
        decals = [{"image": "mark.png", "panel": "front", "xMm": -9, "yMm": 7, "widthMm": 22, "angleDeg": 25},
                  {"image": "mark.png", "panel": "both", "xMm": 6, "yMm": -12, "widthMm": 14, "angleDeg": -70}]
        for preset, sides in {"tennis": ["front", "back"], "baize": ["front"], "toy": ["front", "back"]}.items():
            with self.subTest(preset):
                plain = ["--preset", preset, "--format", "ktx2",
                         *settings("resolution=768", "nap.resolution=128", "loft.perCm2=5")]
                self.prepare("bake", "-o", f"{preset}-plain", *plain, *settings("decals=[]"))
                self.prepare("bake", "-o", f"{preset}-printed", *plain, *settings(f"decals={json.dumps(decals)}"))
                for name in "plain", "printed":
                    self.prepare("export", "three", f"{preset}-{name}", "-o", f"{preset}-{name}-three")
                # Half of the subject's size, converted from millimetres to metres.
                radius = json.loads((self.shared / f"{preset}-plain-three/feltball.json").read_text())["sizeMm"] / 2000
                live = self.call("live", "prints", f"{preset}-plain-three", 400, decals, {"radius": radius})
                baked = self.call("live", "prints", f"{preset}-printed-three", 400, [], {"radius": radius})
                for side in sides:
                    live_ink, baked_ink = ink(live[side]), ink(baked[side])
                    distance_mm = np.linalg.norm(centroid(live_ink) - centroid(baked_ink)) * 1000 * radius / 0.72
                    print(preset, side, distance_mm, overlap(live_ink, baked_ink))
                    self.assertLess(distance_mm, 0.3)
                    self.assertGreater(overlap(live_ink, baked_ink), 0.85)

    def test_a_change_compiles_nothing_and_uploads_only_a_changed_print(self):
        # This ball takes its colour from an image, which needs additional textures.
        self.prepare("bake", "-o", "own-bake", *BALL, *settings("felt.colorImage=mark.png"))
        self.prepare("export", "three", "own-bake", "-o", "own")
        drawn = self.call("live", "costs", "own")
        self.assertGreater(downsampled_rms(drawn["plain"], drawn["changed"]), 0.3)
        # Each pair is (shader compilations, texture uploads).
        self.assertEqual({name: tuple(counts.values()) for name, counts in drawn["glCalls"].items()}, {
            "set": (0, 0), "mark": (0, 0), "spin": (0, 0), "moved": (0, 0), "still": (0, 0),
            "print": (0, 1), "second": (0, 1), "renamed": (0, 1)})
        # WebGL 2 guarantees 16 texture units, and a skinned model needs one for its bones.
        self.assertLessEqual(drawn["units"], 15)
        # No shader may have a varying with GLSL's `flat` qualifier, which ANGLE makes slow on Metal and Direct3D.
        self.assertFalse(drawn["hasFlat"])

    def test_marks_appear_at_the_contact_point_rotate_with_the_ball_and_accumulate(self):
        drawn = self.call("live", "marks", "new")
        # The dirt is red, so red minus green measures the marks.
        reddened = {name: (image[..., 0] - image[..., 1]) * (radius_map(image) < 0.85)
                    for name, image in drawn.items()}
        once, thrice = (reddened[name] - reddened["clean"] for name in ("once", "thrice"))
        self.assertGreater(thrice.sum(), 1.3 * once.sum())
        # The mark is made 0.5 radii to the right of the image's centre, on a ball that is 0.1 radii to the right. A
        # radius is 0.72 in these coordinates, and perspective enlarges the ball's near side.
        np.testing.assert_allclose(centroid(once > once.max() / 2), [0.4, 0], atol=0.06)
        rotated = reddened["rotated"] - reddened["cleanRotated"]
        np.testing.assert_allclose(centroid(rotated > rotated.max() / 2), [0.08, 0.32], atol=0.06)
        self.assertLess(downsampled_rms(drawn["rotated"], drawn["later"]), 0.002)
        np.testing.assert_array_equal(drawn["cleared"], drawn["clean"])
        np.testing.assert_array_equal(drawn["cloned"], drawn["later"])

    def test_spin_blur_matches_the_mean_of_still_frames(self):
        size = 84  # The ball is 60 pixels wide. The C++ render_tests check it at 400.
        axis, angle_rad = [1, 2, 0.7], 4.4  # The ball turns through this angle while the shutter is open.
        drawn = {name: np.reshape(values, (size, size, 4))
                 for name, values in self.call("live", "spin", "new", size, axis, angle_rad).items()}
        errors = [downsampled_rms(drawn["mean"], drawn[name], factor=1) for name in ("blurred", "still")]
        print("spin", errors)
        self.assertLess(errors[0], 0.03)
        self.assertGreater(errors[1], 0.09)

    def test_each_of_a_thousand_instances_has_its_own_finish(self):
        drawn = self.call("live", "crowd", "new")
        # The balls form a 32 by 32 grid of 10-pixel cells, and are red, green and blue in turn.
        cells = drawn["wall"].reshape(32, 10, 32, 10, 4).mean((1, 3)).reshape(-1, 4)[:1000, :3]
        np.testing.assert_array_equal(cells.argmax(1), np.arange(1000) % 3)
        near = drawn["near"][radius_map(drawn["near"]) < 0.9]
        # The ball in front is blue, and its fibres must be blue too.
        self.assertLess((near[:, 1] > near[:, 2]).mean(), 0.02)
        # `calls` counts draw calls.
        self.assertLessEqual(drawn["calls"], 4)
        self.assertEqual((drawn["compiles"], drawn["uploads"]), (0, 0))

    def test_an_invalid_call_throws_and_changes_nothing(self):
        result = self.call("live", "mistakes", "new")
        for name, cause in {
            "key": 'the nearest is "felt.color"', "section": 'the nearest is "wear.amount"',
            "color": 'felt.color is "pinky"', "range": "from 0 to 1", "nan": "wear.dust is NaN", "index": "index is 1",
            "placement": 'the nearest is "widthMm"', "panel": "front, back, both", "canvas": "CanvasTexture",
            "third": "2 prints already", "point": "Vector3", "shutter": "shutter is -1",
        }.items():
            self.assertIn(cause, result["thrown"][name])
        self.assertEqual(result["finish"], {
            "felt.color": "#dde93e", "felt.backColor": None, "seam.color": "#e1d6c2", "wear.amount": 0,
            "wear.dirt": 0.5, "wear.dust": 0, "wear.dirtColor": "#7a7460", "wet.amount": 0})
        self.assertEqual(result["colors"],
                         ["#ff69b4", "#ff00aa", "#ff0080", "#123456", "#0080ff", "#ff0033", "#203080"])

    def test_an_older_bake_draws_accepts_dust_and_warns_about_unsupported_changes(self):
        self.prepare("export", "three", ROOT / "tests/compat/v1.1/ball/bake", "-o", "old")
        drawn = self.call("live", "finishes", "old", SIZE, {
            "baked": {}, "pink": {"felt.color": "pink"}, "dusty": {"wear.dust": 1, "wear.dirtColor": "blue"}})
        self.assertEqual([text for text in self.report["messages"] if "feltball" in text], [
            "feltball: this bake is from before 1.2, so its felt.color cannot change: bake and export it again"])
        np.testing.assert_array_equal(drawn["pink"], drawn["baked"])
        viewed = self.linear_view(ROOT / "tests/compat/v1.1/ball/bake", SIZE)
        np.testing.assert_allclose(mean_color(drawn["baked"]), mean_color(viewed), rtol=0.03)
        self.assertGreater(mean_color(drawn["dusty"])[2], mean_color(drawn["baked"])[2] + 0.1)
