"""The files that logos.js decodes, and the checks on its result. Chromium and Firefox share them."""
import shutil

import numpy as np
from PIL import Image

from web.apps import HERE, write_page

# Illustrator writes a <foreignObject> like this into its files.
FOREIGN_SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><switch>
<foreignObject requiredExtensions="urn:unknown" width="1" height="1"/><rect width="40" height="20" fill="#0030c0"/>
</switch></svg>"""


def write_logos(folder):
    """Writes the test page and its logos, and returns the pixels of lines.png.

    That image is a grid of one-pixel lines. Its transparent pixels are green, so that any colour bleeding shows.
    """
    lines = np.full((300, 4000, 4), (0, 255, 0, 0), np.uint8)
    lines[:, 7::37] = lines[5::29] = (200, 0, 40, 255)
    Image.fromarray(lines).save(folder / "lines.png")
    (folder / "foreign.svg").write_text(FOREIGN_SVG)
    shutil.copy(HERE / "logos.js", folder)
    write_page(folder, "logos.js")
    return lines


def check_thin_lines(lines, result):
    """Asserts that the browser shrank lines.png with an exact box filter, and kept the lines' colour."""
    width, height, data = (result["lines"][key] for key in ("width", "height", "data"))
    np.testing.assert_equal((width, height), (1024, 77))  # 77 is 300 * 1024 / 4000, rounded.
    found = np.reshape(data, (height, width, 4))
    # The exact mean over each pixel's area is a difference of the running sum, at the pixel's two edges.
    expected = lines[..., 3].astype(float)
    for size in (height, width):
        sums = np.vstack([np.zeros(expected.shape[1]), expected.cumsum(axis=0)])
        edges = np.linspace(0, len(expected), size + 1)
        expected = np.array([np.diff(np.interp(edges, np.arange(len(sums)), column)) for column in sums.T]) / edges[1]
    np.testing.assert_allclose(found[..., 3], expected, atol=1)
    np.testing.assert_allclose(found[found[..., 3] > 0, :3] - (200, 0, 40), 0, atol=1)


def check_foreign_object(result):
    """Asserts that FOREIGN_SVG decodes to its #0030c0 from all three kinds of source, and prints at full opacity."""
    np.testing.assert_equal((result["foreign"], result["ink"]), ([[0, 48, 192, 255]] * 3, 255))
