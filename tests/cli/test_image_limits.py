"""Input past a limit is refused for that reason, and takes little memory."""
import io
import json
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from cli import image_files
from cli.svg_files import address, page
from support.programs import FELTBAKE, SMALL, ProgramTest, settings

MAX_MB = 300


def patched(kind, marker, skip, data, **options):
    """A small picture, with `data` written `skip` bytes past the start of `marker`."""
    file = io.BytesIO()
    Image.new("RGB", (16, 16)).save(file, kind, **options)
    start = file.getvalue().index(marker) + skip
    file.seek(start)
    file.write(data)
    return file.getvalue()


def oversize_files(width, height):
    big, little = struct.pack(">2I", width, height), struct.pack("<2I", width, height)
    heic = (Path(__file__).parent / "heif/quarters.heic").read_bytes()
    size_box = heic.index(b"ispe") + 8
    pixel = np.zeros((1, 1, 3), np.uint8)
    psd = image_files.psd(pixel, 3)
    tiff = image_files.tiff(pixel, 2)
    for tag, value in [(256, width), (257, height)]:
        tiff = tiff.replace(struct.pack("<2H2I", tag, 3, 1, 1), struct.pack("<2H2I", tag, 4, 1, value))
    return {
        "png": patched("PNG", b"IHDR", 4, big),
        "jpg": patched("JPEG", b"\xff\xc2", 5, struct.pack(">2H", height, width), progressive=True),
        "gif": patched("GIF", b"GIF", 6, struct.pack("<2H", width, height)),
        "tga": patched("TGA", b"", 12, struct.pack("<2H", width, height)),
        "bmp": patched("BMP", b"BM", 18, little),
        "hdr": f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n".encode() + bytes(99),
        "heic": heic[:size_box] + big + heic[size_box + 8:],
        "psd": psd[:14] + big[4:] + big[:4] + psd[22:],
        "tif": tiff,
        "exr": image_files.exr({"Y": np.zeros((1, 1))}, (0, 0, width - 1, height - 1))}


class ImageLimits(ProgramTest):
    def measured(self, *arguments):
        """Bakes; gives the exit code and the messages."""
        # A child's peak starts from its parent's size, which is far below the bound.
        with subprocess.Popen([FELTBAKE, "bake", "-o", "out", *SMALL, *arguments], cwd=self.dir, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            messages = process.stderr.read()
            _, status, usage = os.wait4(process.pid, 0)
        self.assertLess(usage.ru_maxrss / 1000, MAX_MB)
        return os.waitstatus_to_exitcode(status), messages

    def check(self, name, data, cause, size=0):
        with self.subTest(name):
            with open(self.dir / name, "wb") as file:
                file.write(data.encode() if isinstance(data, str) else data)
                file.truncate(size or None)
            keys = [f"decals.0.font={name}", "decals.0.text=a"] if name.endswith("ttf") else [f"decals.0.image={name}"]
            code, messages = self.measured(*settings(*keys))
            self.assertEqual(code, 2, messages)
            self.assertIn(cause, messages)

    def test_too_many_pixels(self):
        for kind, data in oversize_files(30000, 20000).items():
            self.check(f"a.{kind}", data, "30000x20000, over the limit")

    def test_too_long_a_side(self):
        for kind, data in oversize_files(65535, 2).items():
            self.check(f"a.{kind}", data, "65535x2, over the limit")

    def test_a_large_file_is_not_read_first(self):
        self.check("a.tif", oversize_files(17000, 17000)["tif"], "17000x17000, over the limit", 867 * 10 ** 6)
        self.check("a.svg", page(""), "limit of 134217728 bytes", 500 * 10 ** 6)
        for name in ["b.png", "b.ttf"]:
            self.check(name, b"", "larger than the limit", 2 ** 30 + 1)

    def test_too_many_channels(self):
        for count in [65, 2000]:
            self.check(f"{count}.tif", image_files.tiff(np.zeros((1, 1, count), np.uint8), 2), f"has {count} channels")

    def test_svgs(self):
        copies = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(9))
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
        picture = address(oversize_files(30000, 20000)["png"], "image/png")
        self.check("many.svg", page("<g/>" * 10 ** 6), "limit of 1000000 elements")
        self.check("deep.svg", page("<g>" * 300 + "</g>" * 300), "limit of 256 levels")
        self.check("copies.svg", page('<rect id="g0"/>' + copies), "limit of 1000000 elements")
        self.check("entities.svg", f'<!DOCTYPE svg [<!ENTITY e0 "a">{entities}]>' + page("&e9;"), "bytes of entities")
        self.check("picture.svg", page(f'<image href="{picture}"/>'), "30000x20000, over the limit")

    def test_prints_far_wider_than_the_ball_take_little_memory(self):
        decals = [{"text": chr(ord("A") + i), "widthMm": 1500} for i in range(24)]
        code, messages = self.measured(*settings("resolution=128", f"decals={json.dumps(decals)}"))
        self.assertEqual(code, 0, messages)
