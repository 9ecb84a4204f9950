"""Hashes the contents of a bake, for comparison with the pinned (golden) results. It uses none of feltbake's code."""
import hashlib
import json
import struct
from pathlib import Path

import zstandard

HERE = Path(__file__).resolve().parent
HASHES = HERE / "hashes.json"
# These feltview flags produce the pinned images.
VIEW = "--size 128x128 --ball-px 120 --rotate 20,35,10 --supersample 2".split()


def digest(data):
    """Returns the first 16 hexadecimal digits of the data's SHA-256."""
    return hashlib.sha256(data).hexdigest()[:16]


def texels_of(ktx2):
    """Yields each mip level of a KTX2 file, decompressed so that neither zstd's version nor the header matters."""
    # The level count is at byte 40, and the level index starts at byte 80.
    levels, = struct.unpack_from("<I", ktx2, 40)
    for offset, length, uncompressed_length in struct.iter_unpack("<3Q", ktx2[80:80 + 24 * levels]):
        yield zstandard.decompress(ktx2[offset:offset + length], uncompressed_length)


def hashes_of(folder):
    """Returns a hash of each map, each strand file and each group of constants in a bake."""
    manifest = json.loads((folder / "manifest.json").read_text())
    hashes = {name: digest(b"".join(texels_of((folder / texture["files"]["ktx2"]["path"]).read_bytes())))
              for name, texture in manifest["textures"].items()}
    # The strays and the loft are the long and the short loose fibres. Each has a file of polylines, or strands.
    for part in ["strays", "loft"]:
        if part in manifest:
            hashes[part] = digest((folder / manifest[part]["path"]).read_bytes())
    for part in ["material", "materialExtras", "seam"]:
        if part in manifest:
            hashes[part] = digest(json.dumps(manifest[part]).encode())
    return hashes


def changes(pinned, found):
    """Lists each "preset.part" whose hash differs, among the presets that are in both dictionaries."""
    return sorted(f"{preset}.{part}" for preset in pinned.keys() & found.keys()
                  for part in pinned[preset].keys() | found[preset].keys()
                  if pinned[preset].get(part) != found[preset].get(part))
