"""Writes the files that each fuzzer starts from. usage: seeds.py FOLDER PARSER...

The fuzzer PARSER.cpp needs a function here called PARSER_seeds, which returns the files' bytes.
"""
import io
import struct
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from cli import image_files, svg_files

ROOT = Path(__file__).resolve().parents[2]
BAKE = ROOT / "tests/compat/v1/bake"
PIXELS = np.arange(2 * 4 * 5, dtype=np.uint8).reshape(2, 4, 5)
PROFILE = image_files.rgb_profile(image_files.P3, 2)


def saved(kind, mode="RGB", **options):
    file = io.BytesIO()
    Image.fromarray(PIXELS[..., :3]).convert(mode).save(file, kind, **options)
    return file.getvalue()


def turned():
    exif = Image.Exif()
    exif[0x112] = 6
    return exif


def config_seeds():
    loose = b'// a comment\r\n{"seed": 2.0, /* another */ "felt.color": [0, 1, 0.5,],}'
    return [*((ROOT / f"configs/{name}.json").read_bytes() for name in ["classic", "logo", "plush"]),
            (ROOT / "configs/clay.json").read_text().encode("utf-16"), loose]


def ktx2_seeds():
    return [path.read_bytes() for path in sorted(BAKE.glob("*.ktx2"))]


def manifest_seeds():
    return [(BAKE / "manifest.json").read_bytes()]


def loft_seeds():
    return [b"FELTLOF1" + struct.pack("<2I", 1, 2) + b"0" * 48 + b"\2"]


def strands_seeds():
    return [(BAKE / "strays.bin").read_bytes()]


def psd_seeds():
    return [image_files.psd(PIXELS.astype(kind), mode, transparent=True, packed=packed, resources={1047: b"\0\1"})
            for mode, kind, packed in [(1, "u4", False), (3, "u1", True), (4, "u2", True), (9, "u1", False)]]


def png_seeds():
    return [saved("PNG", "P", transparency=0), saved("PNG", "LA", exif=turned()), saved("PNG", icc_profile=PROFILE),
            image_files.with_chunks(saved("PNG"), cICP=bytes([12, 13, 0, 1]))]


def tiff_tags_seeds():
    big = b"MM\0+\0\x08\0\0" + struct.pack(">2Q2H2Q", 16, 1, 262, 3, 1, 1 << 48) + bytes(8)
    return [image_files.tiff(PIXELS, 8, alpha=2, white=(0.3, 0.3)), saved("TIFF", "1"), turned().tobytes(), big]


def image_headers_seeds():
    return [*(saved(kind) for kind in ["PNG", "JPEG", "GIF", "BMP", "TGA", "TIFF"]),
            *(path.read_bytes() for path in sorted((ROOT / "tests/cli/heif").glob("quarters.*")))]


def svg_seeds():
    bodies = [*svg_files.DISCS.values(), *(body for body, _ in svg_files.REFUSED.values())]
    return [svg_files.page(body).encode() for body in bodies]


if __name__ == "__main__":
    for parser in sys.argv[2:]:
        if f"{parser}_seeds" not in globals():
            sys.exit(f"{__file__} has no function {parser}_seeds")
        folder = Path(sys.argv[1], parser)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(globals()[f"{parser}_seeds"]()):
            (folder / f"seed-{number}").write_bytes(seed)
