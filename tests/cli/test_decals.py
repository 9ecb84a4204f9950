"""Checks image and text decals by printing them on a flat swatch and measuring the albedo map.

`felt.mottle=0` removes its colour variation. Ink is found by thresholding a texel's brightest sRGB level, `.max(2)`.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. hashes() maps each file under a folder to its SHA-256. `code` is the expected exit code, and 2
means invalid input.
"""
import json
import shutil
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from cli import font_files
from cli.image_files import linear_to_srgb
from support.programs import SMALL, ProgramTest, hashes, read_image, settings

TEXEL_MM = 0.2  # The swatch is 51.2 mm and 256 texels wide.
SERIF = next(Path("/usr/share/fonts").rglob("DejaVuSerif.ttf"))


def logo(background):
    """Returns a red disc and a pale bar, which together span 400 by 160 pixels, far from the image's centre."""
    image = Image.new("RGBA", (4000, 3000), background)
    draw = ImageDraw.Draw(image)
    draw.ellipse((200, 200, 839, 839), "#c8102e")
    draw.rectangle((1000, 400, 1799, 639), "#b0b0ff")
    return image.reduce(4)


def box_mm(mask):
    """Returns a mask's bounding box as [width, height, centre x, centre y], in millimetres from the swatch's centre."""
    rows, columns = np.nonzero(mask)
    middle = (len(mask) - 1) / 2
    return TEXEL_MM * np.array([np.ptp(columns) + 1, np.ptp(rows) + 1, (columns.max() + columns.min()) / 2 - middle,
                                middle - (rows.max() + rows.min()) / 2])


def ink_patches(mask):
    """Returns a mask for each connected patch of ink, from left to right. Specks of up to four texels are ignored."""
    image = Image.fromarray(mask.astype(np.uint8)).copy()
    label = 1
    while (unlabelled := np.argwhere(np.asarray(image).T == 1)).size:
        label += 1
        ImageDraw.floodfill(image, tuple(map(int, unlabelled[0])), label)
    found = [np.asarray(image) == value for value in range(2, label + 1)]
    return [patch for patch in found if patch.sum() > 4]


def tilt_deg(bar):
    """Returns the angle of a bar's principal axis, in degrees clockwise from vertical."""
    rows, columns = np.nonzero(bar)
    (variance_x, covariance), (_, variance_y) = np.cov(columns, -rows)
    return np.degrees(np.arctan2(2 * covariance, variance_y - variance_x) / 2)


class Decals(ProgramTest):
    def print_decals(self, *decals, felt="#000", folder="out"):
        """Prints decals on a swatch 51.2 mm wide, and returns its albedo as sRGB levels from 0 to 255."""
        self.bake(folder, "--format", "exr", *settings(
            "mapping=tile", "tile.sizeMm=51.2", "maps.albedo.resolution=256", "felt.mottle=0", f"felt.color={felt}",
            f"decals={json.dumps(decals)}"))
        return linear_to_srgb(read_image(self.dir / folder / "albedo.exr")[..., :3]) * 255

    def ink(self, text, **keys):
        """Prints text on white felt, and returns a mask of the inked texels."""
        return self.print_decals({"text": text, "widthMm": 20, **keys}, felt="#fff").max(2) < 170

    def test_trim_makes_the_ink_as_wide_as_asked_and_centres_it(self):
        logo((0, 0, 0, 0)).save(self.dir / "clear.png")
        logo("black").convert("RGB").save(self.dir / "opaque.jpg")
        for name in ["clear.png", "opaque.jpg"]:
            box = box_mm(self.print_decals({"image": name, "trim": True}).max(2) > 120)
            # A decal is 30 mm wide by default, so the 400 by 160 logo is 12 mm high.
            np.testing.assert_allclose(box, [30, 12, 0, 0], atol=0.6, err_msg=name)
        self.assertLess(box_mm(self.print_decals({"image": "clear.png"}).max(2) > 120)[0], 13)

    def test_a_jpeg_with_a_key_colour_prints_like_its_transparent_original(self):
        logo((0, 0, 0, 0)).save(self.dir / "clear.png")
        expected = self.print_decals({"image": "clear.png", "widthMm": 50})
        for key in ["white", "#30c040"]:
            logo(key).convert("RGB").save(self.dir / "a.jpg", quality=85)
            found = self.print_decals({"image": "a.jpg", "widthMm": 50, "keyColor": key})
            self.assertLess(found[expected.max(2) == 0].max(), 40, key)
            self.assertEqual(np.percentile(found[expected.max(2) == 0], 99.5), 0, key)
            # A fringe of either key colour around the red disc would show in the green channel. The pale bar must stay
            # opaque.
            self.assertLess((found - expected)[:, :60, 1].max(), 40, key)
            self.assertLess(abs(found - expected)[expected[..., 2] > 240].mean(), 4, key)

    def test_key_tolerance_sets_which_colours_become_transparent(self):
        greys = np.array([[255, 247, 225, 150]], np.uint8)
        Image.fromarray(greys.repeat(32, 0).repeat(64, 1)).save(self.dir / "a.png")
        tolerances = [{"keyTolerance": 0.01}, {}, {"keyTolerance": 0.2}]
        found = self.print_decals(*(
            {"image": "a.png", "keyColor": "white", "widthMm": 51.2, "yMm": 12.8 * (1 - i), **keys}
            for i, keys in enumerate(tolerances)))
        # Each row is one tolerance and each column is one grey. A 1 means that the grey was printed.
        np.testing.assert_array_equal(found[64:193:64, 32::64, 0] > 100, [[0, 1, 1, 1], [0, 0, 1, 1], [0, 0, 0, 1]])

    def test_a_variable_font_is_regular_unless_weight_says_otherwise(self):
        (self.dir / "a.ttf").write_bytes(font_files.variable_font())
        bar = {"text": "I", "font": "a.ttf", "widthMm": 10}
        # The bar is 700 units high and, at the regular weight, 400 units wide.
        self.assertAlmostEqual(box_mm(self.print_decals(bar, felt="#fff").max(2) < 170)[1], 10 * 700 / 400, delta=0.6)
        both = self.print_decals({**bar, "weight": 200, "xMm": -12}, {**bar, "weight": 875, "xMm": 12}, felt="#fff")
        ink = both.max(2) < 170
        # The heights are 10 * 700 / 200 and 10 * 700 / 875.
        np.testing.assert_allclose([box_mm(half)[1] for half in np.hsplit(ink, 2)], [35, 8], atol=0.6)

    def test_a_colour_fonts_layers_print_in_their_colours(self):
        (self.dir / "a.ttf").write_bytes(font_files.layered_font())
        found = self.print_decals({"text": "IO", "font": "a.ttf"}, felt="#fff")
        # The texels are in the black bar, and in the red and green halves of the square. Ink reflects from 0.012 to
        # 0.942, which is sRGB levels 28 to 248.
        np.testing.assert_allclose([found[128, 58], found[110, 170], found[146, 170]],
                                   [[28, 28, 28], [248, 28, 28], [28, 248, 28]], atol=4)

    def test_other_colour_fonts_and_missing_weights_are_refused(self):
        for font, keys, cause in [(font_files.painted_font(), {}, '"O" is in a colour font'),
                                  (font_files.svg_font(), {}, '"O" is in a colour font'),
                                  (font_files.variable_font(), {"weight": 950}, "from 100 to 900"),
                                  (font_files.font(), {"weight": 700}, "has only 400")]:
            (self.dir / "a.ttf").write_bytes(font)
            decal = json.dumps({"text": "IO", "font": "a.ttf", **keys})
            result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0={decal}"), code=2)
            self.assert_refused(result, cause)

    def test_color_prints_in_one_ink(self):
        logo((0, 0, 0, 0)).save(self.dir / "a.png")
        found = self.print_decals({"image": "a.png", "trim": True, "color": "#00c000"})
        self.assertLess(found[..., [0, 2]].max(), 32)
        np.testing.assert_allclose(box_mm(found[..., 1] > 150), [30, 12, 0, 0], atol=0.6)

    def test_text_is_centred_shaped_and_coloured(self):
        ink = self.ink
        plain = box_mm(ink("ECOLE"))
        np.testing.assert_allclose(plain[[0, 2, 3]], [20, 0, 0], atol=0.5)
        self.assertGreater(box_mm(ink("\u00c9COLE"))[1], 1.15 * plain[1])
        # An E with a combining accent (U+0301) must match the precomposed letter (U+00C9).
        np.testing.assert_array_equal(ink("E\u0301COLE"), ink("\u00c9COLE"))
        two = ink("ECOLE\r\nI")
        self.assertGreater(box_mm(two)[1], 2.3 * plain[1])
        # The lower line, a single "I" about 1 mm wide, is centred too.
        np.testing.assert_allclose(box_mm(two & (np.arange(256) > 128)[:, None])[[0, 2]], [1, 0], atol=0.6)
        # In a right-to-left line, the first letter is on the right, but a number still reads from left to right.
        # U+05D0 is the Hebrew letter alef, and U+202D forces left-to-right order.
        np.testing.assert_array_equal(ink("\u05d0 12"), ink("\u202d12 \u05d0"))
        red = self.print_decals({"text": "I", "color": "red", "widthMm": 5})[128, 128]
        np.testing.assert_allclose(red, [248, 28, 28], atol=3)

    def test_capitals_have_their_height_until_the_text_must_shrink(self):
        short, long = (self.ink(name, heightMm=8, widthMm=44) for name in ["Al", "Alexandria"])
        np.testing.assert_allclose(box_mm(ink_patches(short)[0])[[1, 3]], [8, 0], atol=0.4)
        np.testing.assert_allclose(box_mm(long)[[0, 2]], [44, 0], atol=0.5)
        self.assertLess(box_mm(long)[1], 6)
        # Neither a descender nor an accent moves a capital letter, even when the text is rotated.
        np.testing.assert_allclose(box_mm(ink_patches(self.ink("Hg", heightMm=8))[0])[[1, 3]], [8, 0], atol=0.4)
        rotated = ink_patches(self.ink("\u00c9", heightMm=12, angleDeg=90, xMm=5))[-1]
        np.testing.assert_allclose(box_mm(rotated)[[0, 2]], [12, 5], atol=0.4)

    def test_height_limits_the_size_of_an_image_and_the_built_in_dot_is_round(self):
        Image.new("RGB", (32, 8), "white").save(self.dir / "a.png")
        found = self.print_decals({"image": "a.png", "heightMm": 4, "yMm": 18},
                                  {"image": "a.png", "heightMm": 9, "yMm": 8},
                                  {"image": "builtin:dot", "widthMm": 20, "yMm": -12, "color": "white"})
        # The first copy is limited by its height, and the second, `wide`, by the default width of 30 mm.
        wide, narrow, dot = sorted(ink_patches(found.max(2) > 170), key=lambda patch: abs(box_mm(patch)[3] - 8))
        np.testing.assert_allclose([box_mm(wide), box_mm(narrow), box_mm(dot)],
                                   [[30, 7.5, 0, 8], [16, 4, 0, 18], [20, 20, 0, -12]], atol=0.6)
        self.assertAlmostEqual(dot.sum() * TEXEL_MM ** 2 / (np.pi * 10 ** 2), 1, delta=0.03)

    def test_an_arc_rotates_each_letter_and_keeps_the_middle_one_in_place(self):
        # Each of the five bars is centred in one fifth of the line, so neighbours differ by a fifth of the arc.
        for arc in [100, -150]:
            with self.subTest(arc):
                bars = ink_patches(self.ink("IIIII", heightMm=9, widthMm=50, arcDeg=arc, yMm=3))
                np.testing.assert_allclose([tilt_deg(bar) for bar in bars], np.arange(-2, 3) * arc / 5, atol=2)
                np.testing.assert_allclose(box_mm(bars[2])[1:], [9, 0, 3], atol=0.5)
                self.assertGreater(np.sign(arc) * (3 - box_mm(bars[0])[3]), 2)
        # The longest line spans the whole arc, even if it is not the first line. Its last bar tilts by 2/5 of 100
        # degrees.
        bars = ink_patches(self.ink("I\nIIIII", heightMm=9, widthMm=50, arcDeg=100))
        self.assertEqual(len(bars), 6)
        self.assertAlmostEqual(tilt_deg(bars[-1]), 40, delta=2)

    def test_letter_spacing_is_in_ems_and_splits_ligatures_but_not_accents(self):
        em_mm = 8 * 2048 / 1493  # DejaVu's capitals are 1493 units high, and its em is 2048 units.
        plain, spaced = (self.ink("HHH", heightMm=8, widthMm=50, letterSpacing=ems) for ems in [0, 0.5])
        self.assertAlmostEqual(box_mm(spaced)[0] - box_mm(plain)[0], em_mm, delta=0.4)
        self.assertGreater(box_mm(self.ink("fl", heightMm=8, widthMm=50, letterSpacing=1))[0], 1.5 * em_mm)
        # U+202A and U+202C are invisible direction marks, and U+0301 is a combining acute accent.
        np.testing.assert_array_equal(self.ink("\u202aq\u0301\u202c", letterSpacing=1), self.ink("q\u0301"))

    def test_arabic_letters_stay_joined_when_spaced_or_curved(self):
        # These are four Arabic letters that all join.
        word = "\u0645\u062d\u0645\u062f"
        plain = self.ink(word, widthMm=45)
        np.testing.assert_array_equal(self.ink(word, widthMm=45, letterSpacing=0.5), plain)
        for arc in [120, -120]:
            self.assertEqual(len(ink_patches(self.ink(word, widthMm=45, arcDeg=arc))), len(ink_patches(plain)), arc)

    def test_the_layers_of_a_colour_glyph_are_spaced_and_rotated_together(self):
        (self.dir / "a.ttf").write_bytes(font_files.layered_font())
        found = self.print_decals({"text": "OOO", "font": "a.ttf", "heightMm": 7, "widthMm": 50, "arcDeg": 90,
                                   "letterSpacing": 0.5})
        squares = ink_patches(found.max(2) > 170)
        self.assertEqual(len(squares), 3)
        for square in squares:
            # Each square is 7 mm by 7 mm, and half of it is green.
            self.assertAlmostEqual(square.sum() * TEXEL_MM ** 2, 49, delta=4)
            self.assertAlmostEqual((found[square][:, 1] > found[square][:, 0]).mean(), 0.5, delta=0.05)

    def test_a_bake_stores_its_font_and_needs_no_system_fonts(self):
        shutil.copy(SERIF, self.dir / "club.ttf")
        default = self.print_decals({"text": "Ace"}, felt="#fff", folder="default")
        self.assertGreater(abs(self.print_decals({"text": "Ace", "font": "club.ttf"}, felt="#fff") - default).mean(), 3)
        (self.dir / "club.ttf").unlink()
        for folder in ["out", "default"]:
            # This environment hides the system's fonts, and sets a language (Serbian) that has its own letter forms.
            self.feltbake("bake", f"{folder}/manifest.json", "-o", "again", "--format", "exr",
                          env={"FONTCONFIG_FILE": "/dev/null", "LC_ALL": "sr_RS.UTF-8"})
            self.assertEqual(hashes(self.dir / "again"), hashes(self.dir / folder))

    def test_non_square_pixels_keep_the_physical_aspect_ratio_of_an_image(self):
        Image.new("RGB", (32, 8), "white").save(self.dir / "a.png", dpi=(400, 100))
        np.testing.assert_allclose(box_mm(self.print_decals({"image": "a.png"}).max(2) > 120), [30, 30, 0, 0], atol=0.6)

    def test_a_decal_that_cannot_be_printed_is_refused(self):
        Image.new("RGB", (4, 4), "white").save(self.dir / "a.png")
        # U+7403 is a Chinese character, which the default font lacks.
        for decal, cause in [({"text": "\u7403"}, 'has no "\u7403"'), ({"text": " "}, "prints nothing"),
                             ({"text": "a", "font": "a.png"}, "a.png: not a TrueType"),
                             ({"text": "a", "font": "Arial"}, "a file, not a name"),
                             ({"text": "\n", "arcDeg": 90}, "prints nothing"),
                             ({"image": "a.png", "arcDeg": 90}, "decals.0.arcDeg is for text"),
                             ({"image": "a.png", "letterSpacing": 1}, "decals.0.letterSpacing is for text"),
                             ({"image": "builtin:dot.png"}, "use builtin:dot or"),
                             ({"text": "a", "image": "a.png"}, "both an image and text"),
                             ({"image": "a.png", "keyColor": "white", "trim": True},
                              "decals.0: the whole image is transparent")]:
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
