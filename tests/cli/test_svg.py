"""Checks that SVG decals are drawn correctly, or are refused with the name of the unsupported feature.

They are printed on a swatch, which is a flat square of felt. page() wraps its argument in a blue document 40 units
square, and disc() is a red circle of radius 12 at its centre.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. `code` is the expected exit code, and 2 means invalid input.
"""
import json
import math

import numpy as np

from cli import svg_files
from cli.image_files import linear_to_srgb
from cli.svg_files import RED, disc, filtered, page
from support.programs import SMALL, ProgramTest, read_image, settings

CELL = 40  # The width of one SVG page, which is the same in SVG units, millimetres and texels.


class Svg(ProgramTest):
    def print_files(self, files):
        """Prints the files in a grid on one black swatch, and returns each file's cell as sRGB levels."""
        columns = math.ceil(math.sqrt(len(files)))
        decals = []
        for i, file in enumerate(files):
            (self.dir / f"{i}.svg").write_bytes(file.encode() if isinstance(file, str) else file)
            decals.append({"image": f"{i}.svg", "widthMm": CELL, "xMm": (i % columns - (columns - 1) / 2) * CELL,
                           "yMm": ((columns - 1) / 2 - i // columns) * CELL})
        self.bake("out", "--format", "exr", *settings(
            "mapping=tile", f"tile.sizeMm={columns * CELL}", f"maps.albedo.resolution={columns * CELL}",
            "felt.mottle=0", "felt.color=#000", f"decals={json.dumps(decals)}"))
        levels = linear_to_srgb(read_image(self.dir / "out/albedo.exr")[..., :3]) * 255
        return levels.reshape(columns, CELL, columns, CELL, 3).swapaxes(1, 2).reshape(-1, CELL, CELL, 3)[:len(files)]

    def assert_discs(self, files):
        """Asserts that every file, in a dictionary keyed by name, prints the same as a plain red disc."""
        plain, *others = self.print_files([page(disc()), *files.values()])
        # The reference must really show a red disc on blue.
        self.assertGreater(plain[20, 20, 0] - plain[3, 3, 0], 140)
        # Ink bleeds irregularly at edges, so only texels away from the disc's edge and the page's edge are compared.
        radius = np.hypot(*(np.indices((CELL, CELL)) - 19.5))
        is_away_from_edges = (radius < 10) | ((radius > 14) & (radius < 18))
        for name, found in zip(files, others):
            with self.subTest(name):
                self.assertLess(abs(found - plain)[is_away_from_edges].max(), 5)

    def test_css_colours_transforms_clips_and_embedded_images_are_drawn(self):
        # Hidden text has its own test, because refusing it would fail the whole bake and hide the other results.
        self.assert_discs({name: page(body) for name, body in svg_files.DISCS.items() if name != "hidden text"})

    def test_invisible_text_is_accepted(self):
        self.assert_discs({"hidden text": page(svg_files.DISCS["hidden text"])})

    def test_text_encodings_and_entities_are_decoded(self):
        text = page("<title>é</title>" + disc())
        self.assert_discs({
            "utf-16": text.encode("utf-16"),
            "utf-16, declared as utf-8": ('\ufeff<?xml version="1.0" encoding="UTF-8"?>' + text).encode("utf-16-be"),
            "utf-8, declared as utf-16": '<?xml version="1.0" encoding="UTF-16"?>' + text,
            "latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + text).encode("latin-1"),
            "entity": f'<!DOCTYPE svg [<!ENTITY ink "{RED}">]>' + page(disc('fill="&ink;"'))})

    def test_the_style_of_the_root_element_is_applied(self):
        self.assert_discs({
            "transform": page(disc(radius=6), 'style="transform: scale(2)"'),
            # Renaming the page's blue rectangle to <desc> hides it, so the blue must come from the style.
            "background": page(disc(), f'style="background: {svg_files.BLUE}"').replace("<rect", "<desc")})

    def test_filters_and_gradients_have_the_expected_values(self):
        outside = f'<rect x="40" y="-60" width="60" height="160" fill="{RED}"/>'
        dot = f'<rect x="19" y="19" width="2" height="2" fill="{RED}"/>'
        blur = '<feGaussianBlur stdDeviation="4"/>'
        ramp = ('<linearGradient id="g"><stop stop-color="oklab(0 0 0)"/><stop offset="1" stop-color="white"/>'
                '</linearGradient><rect width="40" height="40" fill="url(#g)"/>')
        # `glow` is the blur of a red rectangle that lies just beyond the page's right edge.
        glow, upright, rotated, dilated, grey = self.print_files([page(body) for body in [
            filtered(blur, outside), filtered(blur, disc()),
            f'<g transform="rotate(45 20 20)">{filtered(blur, disc())}</g>',
            filtered('<feMorphology operator="dilate" radius="9"/>', dot), ramp]])
        # At 2.5 units from an edge, a Gaussian blur with a standard deviation of 4 leaves 27% of the red.
        blue, red = glow[20, 9, 0], dilated[20, 20, 0]
        self.assertAlmostEqual((glow[20, 37, 0] - blue) / (red - blue), 0.27, delta=0.05)
        self.assertLess(abs(rotated - upright)[2:-2, 2:-2].max(), 12)
        # The dot is 2 units wide, and the dilation adds 9 on each side.
        self.assertAlmostEqual((dilated[20, :, 0] > 140).sum(), 20, delta=1)
        # The midpoint in Oklab has an eighth of white's luminance, which is sRGB level 100. Interpolating in sRGB would
        # give 128.
        self.assertAlmostEqual(grey[20, 19:21].mean(), 100, delta=5)

    def test_an_unsupported_feature_is_refused_by_name(self):
        for name, (body, cause) in svg_files.REFUSED.items():
            with self.subTest(name):
                (self.dir / "a.svg").write_text(page(body))
                result = self.feltbake("bake", "-o", "out", *SMALL, *settings("decals.0.image=a.svg"), code=2)
                self.assert_refused(result, cause)

    def test_an_external_entity_is_refused(self):
        (self.dir / "part.xml").write_text(disc())
        (self.dir / "a.svg").write_text('<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]>' + page("&part;"))
        result = self.feltbake("bake", "-o", "out", *SMALL, *settings("decals.0.image=a.svg"), code=2)
        self.assert_refused(result, "'part'")
