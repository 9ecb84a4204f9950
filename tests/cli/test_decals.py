import json
import shutil
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from cli import font_files
from cli.image_files import encoded
from support.programs import SMALL, ProgramTest, hashes, read_image, settings

TEXEL_MM = 0.2
SERIF = next(Path("/usr/share/fonts").rglob("DejaVuSerif.ttf"))


def logo(background):
    """A red disc and a pale bar, 400 by 160 pixels, far from the middle of their page."""
    picture = Image.new("RGBA", (4000, 3000), background)
    pen = ImageDraw.Draw(picture)
    pen.ellipse((200, 200, 839, 839), "#c8102e")
    pen.rectangle((1000, 400, 1799, 639), "#b0b0ff")
    return picture.reduce(4)


def box_mm(mask):
    """Width, height, and the centre's place."""
    rows, columns = np.nonzero(mask)
    middle = (len(mask) - 1) / 2
    return TEXEL_MM * np.array([np.ptp(columns) + 1, np.ptp(rows) + 1, (columns.max() + columns.min()) / 2 - middle,
                                middle - (rows.max() + rows.min()) / 2])


def pieces(mask):
    """A mask for each separate patch of ink, from left to right."""
    picture = Image.fromarray(mask.astype(np.uint8)).copy()
    label = 1
    while (left := np.argwhere(np.asarray(picture).T == 1)).size:
        label += 1
        ImageDraw.floodfill(picture, tuple(map(int, left[0])), label)
    found = [np.asarray(picture) == value for value in range(2, label + 1)]
    return [piece for piece in found if piece.sum() > 4]


def lean_deg(bar):
    """Clockwise from upright."""
    rows, columns = np.nonzero(bar)
    (across, both), (_, along) = np.cov(columns, -rows)
    return np.degrees(np.arctan2(2 * both, along - across) / 2)


class Decals(ProgramTest):
    def printed(self, *decals, felt="#000", folder="out"):
        """The sRGB levels of a swatch 51.2 mm wide."""
        self.bake(folder, "--format", "exr", *settings(
            "mapping=tile", "tile.sizeMm=51.2", "maps.albedo.resolution=256", "felt.mottle=0", f"felt.color={felt}",
            f"decals={json.dumps(decals)}"))
        return encoded(read_image(self.dir / folder / "albedo.exr")[..., :3]) * 255

    def ink(self, text, **more):
        return self.printed({"text": text, "widthMm": 20, **more}, felt="#fff").max(2) < 170

    def test_trim_makes_the_ink_as_wide_as_asked_and_centres_it(self):
        logo((0, 0, 0, 0)).save(self.dir / "clear.png")
        logo("black").convert("RGB").save(self.dir / "opaque.jpg")
        for name in ["clear.png", "opaque.jpg"]:
            box = box_mm(self.printed({"image": name, "trim": True}).max(2) > 120)
            np.testing.assert_allclose(box, [30, 12, 0, 0], atol=0.6, err_msg=name)
        self.assertLess(box_mm(self.printed({"image": "clear.png"}).max(2) > 120)[0], 13)

    def test_a_keyed_jpeg_prints_as_its_transparent_original_does(self):
        logo((0, 0, 0, 0)).save(self.dir / "clear.png")
        expected = self.printed({"image": "clear.png", "widthMm": 50})
        for key in ["white", "#30c040"]:
            logo(key).convert("RGB").save(self.dir / "a.jpg", quality=85)
            found = self.printed({"image": "a.jpg", "widthMm": 50, "keyColor": key})
            self.assertLess(found[expected.max(2) == 0].max(), 40, key)
            self.assertEqual(np.percentile(found[expected.max(2) == 0], 99.5), 0, key)
            # Green would show a fringe of either key around the red disc; the pale bar stays solid.
            self.assertLess((found - expected)[:, :60, 1].max(), 40, key)
            self.assertLess(abs(found - expected)[expected[..., 2] > 240].mean(), 4, key)

    def test_key_tolerance_says_what_counts_as_the_key(self):
        greys = np.array([[255, 247, 225, 150]], np.uint8)
        Image.fromarray(greys.repeat(32, 0).repeat(64, 1)).save(self.dir / "a.png")
        tolerances = [{"keyTolerance": 0.01}, {}, {"keyTolerance": 0.2}]
        found = self.printed(*({"image": "a.png", "keyColor": "white", "widthMm": 51.2, "yMm": 12.8 * (1 - i), **more}
                               for i, more in enumerate(tolerances)))
        np.testing.assert_array_equal(found[64:193:64, 32::64, 0] > 100, [[0, 1, 1, 1], [0, 0, 1, 1], [0, 0, 0, 1]])

    def test_a_variable_font_is_regular_unless_weight_says_otherwise(self):
        (self.dir / "a.ttf").write_bytes(font_files.variable_font())
        bar = {"text": "I", "font": "a.ttf", "widthMm": 10}
        self.assertAlmostEqual(box_mm(self.printed(bar, felt="#fff").max(2) < 170)[1], 10 * 700 / 400, delta=0.6)
        both = self.printed({**bar, "weight": 200, "xMm": -12}, {**bar, "weight": 875, "xMm": 12}, felt="#fff")
        ink = both.max(2) < 170
        np.testing.assert_allclose([box_mm(half)[1] for half in np.hsplit(ink, 2)], [35, 8], atol=0.6)

    def test_a_colour_fonts_layers_print_in_their_colours(self):
        (self.dir / "a.ttf").write_bytes(font_files.layered_font())
        found = self.printed({"text": "IO", "font": "a.ttf"}, felt="#fff")
        np.testing.assert_allclose([found[128, 58], found[110, 170], found[146, 170]],
                                   [[28, 28, 28], [248, 28, 28], [28, 248, 28]], atol=4)

    def test_other_colour_fonts_and_missing_weights_are_refused(self):
        for font, more, cause in [(font_files.painted_font(), {}, '"O" is in a colour font'),
                                  (font_files.svg_font(), {}, '"O" is in a colour font'),
                                  (font_files.variable_font(), {"weight": 950}, "from 100 to 900"),
                                  (font_files.font(), {"weight": 700}, "has only 400")]:
            (self.dir / "a.ttf").write_bytes(font)
            decal = json.dumps({"text": "IO", "font": "a.ttf", **more})
            result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0={decal}"), code=2)
            self.assert_refused(result, cause)

    def test_color_prints_in_one_ink(self):
        logo((0, 0, 0, 0)).save(self.dir / "a.png")
        found = self.printed({"image": "a.png", "trim": True, "color": "#00c000"})
        self.assertLess(found[..., [0, 2]].max(), 32)
        np.testing.assert_allclose(box_mm(found[..., 1] > 150), [30, 12, 0, 0], atol=0.6)

    def test_text(self):
        ink = self.ink
        plain = box_mm(ink("ECOLE"))
        np.testing.assert_allclose(plain[[0, 2, 3]], [20, 0, 0], atol=0.5)
        self.assertGreater(box_mm(ink("\u00c9COLE"))[1], 1.15 * plain[1])
        np.testing.assert_array_equal(ink("E\u0301COLE"), ink("\u00c9COLE"))
        two = ink("ECOLE\r\nI")
        self.assertGreater(box_mm(two)[1], 2.3 * plain[1])
        np.testing.assert_allclose(box_mm(two & (np.arange(256) > 128)[:, None])[[0, 2]], [1, 0], atol=0.6)
        # In a right-to-left line, the first letter is on the right and a number still reads from the left.
        np.testing.assert_array_equal(ink("\u05d0 12"), ink("\u202d12 \u05d0"))
        red = self.printed({"text": "I", "color": "red", "widthMm": 5})[128, 128]
        np.testing.assert_allclose(red, [248, 28, 28], atol=3)

    def test_capitals_have_their_height_until_the_text_must_shrink(self):
        short, long = (self.ink(name, heightMm=8, widthMm=44) for name in ["Al", "Alexandria"])
        np.testing.assert_allclose(box_mm(pieces(short)[0])[[1, 3]], [8, 0], atol=0.4)
        np.testing.assert_allclose(box_mm(long)[[0, 2]], [44, 0], atol=0.5)
        self.assertLess(box_mm(long)[1], 6)
        # Neither a descender nor an accent moves the capital, however the text is turned.
        np.testing.assert_allclose(box_mm(pieces(self.ink("Hg", heightMm=8))[0])[[1, 3]], [8, 0], atol=0.4)
        turned = pieces(self.ink("\u00c9", heightMm=12, angleDeg=90, xMm=5))[-1]
        np.testing.assert_allclose(box_mm(turned)[[0, 2]], [12, 5], atol=0.4)

    def test_height_on_a_picture_and_the_built_in_dot(self):
        Image.new("RGB", (32, 8), "white").save(self.dir / "a.png")
        found = self.printed({"image": "a.png", "heightMm": 4, "yMm": 18}, {"image": "a.png", "heightMm": 9, "yMm": 8},
                             {"image": "builtin:dot", "widthMm": 20, "yMm": -12, "color": "white"})
        wide, narrow, dot = sorted(pieces(found.max(2) > 170), key=lambda piece: abs(box_mm(piece)[3] - 8))
        np.testing.assert_allclose([box_mm(wide), box_mm(narrow), box_mm(dot)],
                                   [[30, 7.5, 0, 8], [16, 4, 0, 18], [20, 20, 0, -12]], atol=0.6)
        self.assertAlmostEqual(dot.sum() * TEXEL_MM ** 2 / (np.pi * 10 ** 2), 1, delta=0.03)

    def test_an_arc_turns_each_letter_and_leaves_the_middle_in_place(self):
        # Each bar stands in the middle of a fifth of the line.
        for arc in [100, -150]:
            with self.subTest(arc):
                bars = pieces(self.ink("IIIII", heightMm=9, widthMm=50, arcDeg=arc, yMm=3))
                np.testing.assert_allclose([lean_deg(bar) for bar in bars], np.arange(-2, 3) * arc / 5, atol=2)
                np.testing.assert_allclose(box_mm(bars[2])[1:], [9, 0, 3], atol=0.5)
                self.assertGreater(np.sign(arc) * (3 - box_mm(bars[0])[3]), 2)
        # The longest line bends through the angle, wherever it is.
        bars = pieces(self.ink("I\nIIIII", heightMm=9, widthMm=50, arcDeg=100))
        self.assertEqual(len(bars), 6)
        self.assertAlmostEqual(lean_deg(bars[-1]), 40, delta=2)

    def test_spacing_is_in_ems_and_parts_ligatures_but_not_accents(self):
        em_mm = 8 * 2048 / 1493  # DejaVu's capitals are 1493 units of 2048
        plain, spaced = (self.ink("HHH", heightMm=8, widthMm=50, letterSpacing=ems) for ems in [0, 0.5])
        self.assertAlmostEqual(box_mm(spaced)[0] - box_mm(plain)[0], em_mm, delta=0.4)
        self.assertGreater(box_mm(self.ink("fl", heightMm=8, widthMm=50, letterSpacing=1))[0], 1.5 * em_mm)
        np.testing.assert_array_equal(self.ink("\u202aq\u0301\u202c", letterSpacing=1), self.ink("q\u0301"))

    def test_joined_letters_stay_joined(self):
        word = "\u0645\u062d\u0645\u062f"
        plain = self.ink(word, widthMm=45)
        np.testing.assert_array_equal(self.ink(word, widthMm=45, letterSpacing=0.5), plain)
        for arc in [120, -120]:
            self.assertEqual(len(pieces(self.ink(word, widthMm=45, arcDeg=arc))), len(pieces(plain)), arc)

    def test_a_colour_glyphs_layers_are_spaced_and_turned_together(self):
        (self.dir / "a.ttf").write_bytes(font_files.layered_font())
        found = self.printed({"text": "OOO", "font": "a.ttf", "heightMm": 7, "widthMm": 50, "arcDeg": 90,
                              "letterSpacing": 0.5})
        squares = pieces(found.max(2) > 170)
        self.assertEqual(len(squares), 3)
        for square in squares:
            self.assertAlmostEqual(square.sum() * TEXEL_MM ** 2, 49, delta=4)
            self.assertAlmostEqual((found[square][:, 1] > found[square][:, 0]).mean(), 0.5, delta=0.05)

    def test_a_font_travels_with_the_bake_and_the_default_needs_none(self):
        shutil.copy(SERIF, self.dir / "club.ttf")
        default = self.printed({"text": "Ace"}, felt="#fff", folder="default")
        self.assertGreater(abs(self.printed({"text": "Ace", "font": "club.ttf"}, felt="#fff") - default).mean(), 3)
        (self.dir / "club.ttf").unlink()
        for folder in ["out", "default"]:
            self.feltbake("bake", f"{folder}/manifest.json", "-o", "again", "--format", "exr",
                          env={"FONTCONFIG_FILE": "/dev/null", "LC_ALL": "sr_RS.UTF-8"})
            self.assertEqual(hashes(self.dir / "again"), hashes(self.dir / folder))

    def test_pixels_that_are_not_square_keep_the_pictures_shape(self):
        Image.new("RGB", (32, 8), "white").save(self.dir / "a.png", dpi=(400, 100))
        np.testing.assert_allclose(box_mm(self.printed({"image": "a.png"}).max(2) > 120), [30, 30, 0, 0], atol=0.6)

    def test_what_cannot_print_is_refused(self):
        Image.new("RGB", (4, 4), "white").save(self.dir / "a.png")
        for decal, cause in [({"text": "\u7403"}, 'has no "\u7403"'), ({"text": " "}, "prints nothing"),
                             ({"text": "a", "font": "a.png"}, "a.png: not a TrueType"),
                             ({"text": "a", "font": "Arial"}, "a file, not a name"),
                             ({"text": "\n", "arcDeg": 90}, "prints nothing"),
                             ({"image": "a.png", "arcDeg": 90}, "decals.0.arcDeg is for text"),
                             ({"image": "a.png", "letterSpacing": 1}, "decals.0.letterSpacing is for text"),
                             ({"image": "builtin:dot.png"}, "builtin:dot and"),
                             ({"text": "a", "image": "a.png"}, "both an image and text"),
                             ({"image": "a.png", "keyColor": "white", "trim": True}, "decals.0: all of it is clear")]:
            result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0={json.dumps(decal)}"), code=2)
            self.assert_refused(result, cause)


class BlankDecals(ProgramTest):
    def test_a_decal_with_an_empty_image_or_text_is_skipped(self):
        dot = {"image": "builtin:dot"}
        with_dot = hashes(self.bake("dot", *settings(f"decals={json.dumps([dot])}")))
        for blank in [{"image": ""}, {"image": None}, {"text": "", "arcDeg": 40, "font": "gone.ttf"}]:
            with self.subTest(blank):
                self.assertEqual(hashes(self.bake("b", *settings(f"decals={json.dumps([blank, dot])}"))), with_dot)
        for key in ["image", "text"]:
            with self.subTest(key):
                self.assertEqual(hashes(self.bake("b", *settings(f"decals.0.{key}="))), hashes(self.bake("plain")))

    def test_a_decal_with_neither_key_is_still_refused(self):
        keys = settings("decals.0.text=", 'decals=[{"widthMm": 20}]')
        self.assert_refused(self.feltbake("bake", "-o", "b", *keys, code=2), "decals.0.image is missing")
