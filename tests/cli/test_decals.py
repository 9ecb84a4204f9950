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


class Decals(ProgramTest):
    def printed(self, *decals, felt="#000", folder="out"):
        """The sRGB levels of a swatch 51.2 mm wide."""
        self.bake(folder, "--format", "exr", *settings(
            "mapping=tile", "tile.sizeMm=51.2", "maps.albedo.resolution=256", "felt.mottle=0", f"felt.color={felt}",
            f"decals={json.dumps(decals)}"))
        return encoded(read_image(self.dir / folder / "albedo.exr")[..., :3]) * 255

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
        def ink(text, **more):
            return self.printed({"text": text, "widthMm": 20, **more}, felt="#fff").max(2) < 170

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
                             ({"text": "a", "image": "a.png"}, "both an image and text"),
                             ({"image": "a.png", "keyColor": "white", "trim": True}, "decals.0: all of it is clear")]:
            result = self.feltbake("bake", "-o", "out", *SMALL, *settings(f"decals.0={json.dumps(decal)}"), code=2)
            self.assert_refused(result, cause)
