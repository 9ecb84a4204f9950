"""What each preset bakes to, and looks like. Read without any of feltbake's own code."""
import hashlib
import json
import struct
from pathlib import Path

import zstandard

HERE = Path(__file__).resolve().parent
HASHES = HERE / "hashes.json"
VIEW = "--size 128x128 --ball-px 120 --rotate 20,35,10 --supersample 2".split()


def digest(data):
    return hashlib.sha256(data).hexdigest()[:16]


def texels_of(ktx2):
    """Every level, inflated, so that neither zstd's version nor the header matters."""
    levels, = struct.unpack_from("<I", ktx2, 40)
    for offset, length, size in struct.iter_unpack("<3Q", ktx2[80:80 + 24 * levels]):
        yield zstandard.decompress(ktx2[offset:offset + length], size)


def hashes_of(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    hashes = {name: digest(b"".join(texels_of((folder / texture["files"]["ktx2"]["path"]).read_bytes())))
              for name, texture in manifest["textures"].items()}
    for part in ["strays", "loft"]:
        if part in manifest:
            hashes[part] = digest((folder / manifest[part]["path"]).read_bytes())
    for part in ["material", "materialExtras", "seam"]:
        if part in manifest:
            hashes[part] = digest(json.dumps(manifest[part]).encode())
    return hashes


def changes(pinned, found):
    return sorted(f"{preset}.{part}" for preset in pinned.keys() & found.keys()
                  for part in pinned[preset].keys() | found[preset].keys()
                  if pinned[preset].get(part) != found[preset].get(part))
