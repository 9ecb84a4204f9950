"""Checks that input which exceeds a limit is refused for that reason, without using much memory.

SMALL is a list of --set flags that make a bake quick.
"""
import io
import json
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from cli import image_files
from cli.svg_files import data_uri, page
from support.programs import FELTBAKE, SMALL, ProgramTest, settings

MAX_MB = 300  # The most memory that the baker may use in these tests.


def patched(kind, marker, skip, data, **options):
    """Returns a small image file, with `data` written `skip` bytes after the start of `marker`."""
    file = io.BytesIO()
    Image.new("RGB", (16, 16)).save(file, kind, **options)
    start = file.getvalue().index(marker) + skip
    file.seek(start)
    file.write(data)
    return file.getvalue()


def oversize_files(width, height):
    """Returns a tiny file of each format, keyed by extension, whose header claims the given size."""
    big_endian, little_endian = struct.pack(">2I", width, height), struct.pack("<2I", width, height)
    heic = (Path(__file__).parent / "heif/quarters.heic").read_bytes()
    # HEIC's "ispe" box holds the width and height, after its name and four bytes of version and flags.
    size_box = heic.index(b"ispe") + 8
    pixel = np.zeros((1, 1, 3), np.uint8)
    psd = image_files.psd(pixel, mode=3)  # Mode 3 is RGB.
    tiff = image_files.tiff(pixel, photometric=2)  # Photometric interpretation 2 is RGB.
    # Rewrite the ImageWidth and ImageLength tags, and change their type from SHORT (3) to LONG (4).
    for tag, value in [(256, width), (257, height)]:
        tiff = tiff.replace(struct.pack("<2H2I", tag, 3, 1, 1), struct.pack("<2H2I", tag, 4, 1, value))
    return {
        # Each offset is where that format's header stores the width and height.
        "png": patched("PNG", b"IHDR", 4, big_endian),
        "jpg": patched("JPEG", b"\xff\xc2", 5, struct.pack(">2H", height, width), progressive=True),
        "gif": patched("GIF", b"GIF", 6, struct.pack("<2H", width, height)),
        "tga": patched("TGA", b"", 12, struct.pack("<2H", width, height)),
        "bmp": patched("BMP", b"BM", 18, little_endian),
        "hdr": f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n".encode() + bytes(99),
        "heic": heic[:size_box] + big_endian + heic[size_box + 8:],
        "psd": psd[:14] + big_endian[4:] + big_endian[:4] + psd[22:],
        "tif": tiff,
        "exr": image_files.exr({"Y": np.zeros((1, 1))}, display=(0, 0, width - 1, height - 1))}


class ImageLimits(ProgramTest):
    def bake_within_memory_limit(self, *arguments):
        """Bakes, asserts that the peak memory is under MAX_MB, and returns the exit code and stderr."""
        # A child process inherits its parent's peak memory, but this test's own is far below the bound.
        with subprocess.Popen([FELTBAKE, "bake", "-o", "out", *SMALL, *arguments], cwd=self.dir, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            messages = process.stderr.read()
            _, status, usage = os.wait4(process.pid, 0)
        self.assertLess(usage.ru_maxrss / 1000, MAX_MB)
        return os.waitstatus_to_exitcode(status), messages

    def assert_file_refused(self, name, data, cause, size=0):
        """Asserts that a decal's file is refused with `cause`. If `size` is given, the file is padded to that length.
        """
        with self.subTest(name):
            with open(self.dir / name, "wb") as file:
                file.write(data.encode() if isinstance(data, str) else data)
                file.truncate(size or None)
            keys = [f"decals.0.font={name}", "decals.0.text=a"] if name.endswith("ttf") else [f"decals.0.image={name}"]
            code, messages = self.bake_within_memory_limit(*settings(*keys))
            self.assertEqual(code, 2, messages)
            self.assertIn(cause, messages)

    def test_an_image_with_too_many_pixels_is_refused(self):
        for kind, data in oversize_files(30000, 20000).items():
            self.assert_file_refused(f"a.{kind}", data, "30000x20000, over the limit")

    def test_an_image_with_too_long_a_side_is_refused(self):
        for kind, data in oversize_files(65535, 2).items():
            self.assert_file_refused(f"a.{kind}", data, "65535x2, over the limit")

    def test_an_oversized_file_is_refused_before_it_is_read(self):
        # 867 MB is 17000 * 17000 * 3 bytes. The limits on file size are 128 MiB for an SVG and 1 GiB for other files.
        self.assert_file_refused("a.tif", oversize_files(17000, 17000)["tif"], "17000x17000, over the limit",
                                 size=867 * 10 ** 6)
        self.assert_file_refused("a.svg", page(""), "limit of 134217728 bytes", size=500 * 10 ** 6)
        for name in ["b.png", "b.ttf"]:
            self.assert_file_refused(name, b"", "larger than the limit", size=2 ** 30 + 1)

    def test_an_image_with_too_many_channels_is_refused(self):
        for count in [65, 2000]:
            self.assert_file_refused(f"{count}.tif", image_files.tiff(np.zeros((1, 1, count), np.uint8), photometric=2),
                                     f"has {count} channels")

    def test_an_svg_that_expands_beyond_a_limit_is_refused(self):
        # Each of these expands tenfold at each of nine levels, as in the "billion laughs" attack.
        copies = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(9))
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
        image_uri = data_uri(oversize_files(30000, 20000)["png"], "image/png")
        self.assert_file_refused("many.svg", page("<g/>" * 10 ** 6), "limit of 1000000 elements")
        self.assert_file_refused("deep.svg", page("<g>" * 300 + "</g>" * 300), "limit of 256 levels")
        self.assert_file_refused("copies.svg", page('<rect id="g0"/>' + copies), "limit of 1000000 elements")
        self.assert_file_refused("entities.svg", f'<!DOCTYPE svg [<!ENTITY e0 "a">{entities}]>' + page("&e9;"),
                                 "bytes of entities")
        self.assert_file_refused("picture.svg", page(f'<image href="{image_uri}"/>'), "30000x20000, over the limit")

    def test_prints_far_wider_than_the_ball_take_little_memory(self):
        decals = [{"text": chr(ord("A") + i), "widthMm": 1500} for i in range(24)]
        code, messages = self.bake_within_memory_limit(*settings("resolution=128", f"decals={json.dumps(decals)}"))
        self.assertEqual(code, 0, messages)
