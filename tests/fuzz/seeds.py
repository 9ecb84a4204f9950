"""Writes the seed corpus of each fuzzer. usage: seeds.py FOLDER PARSER...

The fuzzer PARSER.cpp needs a function here called PARSER_seeds, which returns the files' bytes.
"""
import io
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from cli import image_files, model_files, svg_files

ROOT = Path(__file__).resolve().parents[2]
# This is a small bake from release 1.0.0.
BAKE = ROOT / "tests/compat/v1/bake"
# This arbitrary image has five channels, which is enough for CMYK with alpha.
PIXELS = np.arange(2 * 4 * 5, dtype=np.uint8).reshape(2, 4, 5)
PROFILE = image_files.rgb_profile(image_files.P3, gamma=2)


def saved(kind, mode="RGB", **options):
    """Returns a tiny image file in the Pillow format `kind`."""
    file = io.BytesIO()
    Image.fromarray(PIXELS[..., :3]).convert(mode).save(file, kind, **options)
    return file.getvalue()


def rotated_exif():
    """Returns EXIF data whose orientation tag (0x112) asks for a clockwise rotation of 90 degrees."""
    exif = Image.Exif()
    exif[0x112] = 6
    return exif


def config_seeds():
    lenient_json = b'// a comment\r\n{"seed": 2.0, /* another */ "felt.color": [0, 1, 0.5,],}'
    return [*((ROOT / f"configs/{name}.json").read_bytes() for name in ["classic", "logo", "plush"]),
            (ROOT / "configs/clay.json").read_text().encode("utf-16"), lenient_json]


def ktx2_seeds():
    return [path.read_bytes() for path in sorted(BAKE.glob("*.ktx2"))]


def manifest_seeds():
    return [(BAKE / "manifest.json").read_bytes()]


def loft_seeds():
    """Returns a file of the loft, which is the loose fibres above the felt."""
    # The file has one fibre and two points of 24 bytes each, and ends with that fibre's point count.
    return [b"FELTLOF1" + struct.pack("<2I", 1, 2) + b"0" * 48 + b"\2"]


def strands_seeds():
    """Returns a file of long fibres, each stored as a polyline."""
    return [(BAKE / "strays.bin").read_bytes()]


def psd_seeds():
    # The modes are greyscale (1), RGB (3), CMYK (4) and Lab (9). Resource 1047 is the transparent colour's index.
    return [image_files.psd(PIXELS.astype(kind), mode, transparent=True, rle=rle, resources={1047: b"\0\1"})
            for mode, kind, rle in [(1, "u4", False), (3, "u1", True), (4, "u2", True), (9, "u1", False)]]


def png_seeds():
    return [saved("PNG", "P", transparency=0), saved("PNG", "LA", exif=rotated_exif()),
            saved("PNG", icc_profile=PROFILE),
            # These code points mean Display P3 primaries, the sRGB transfer function, RGB and full range.
            image_files.with_chunks(saved("PNG"), cICP=bytes([12, 13, 0, 1]))]


def tiff_tags_seeds():
    # This BigTIFF's directory is at offset 16, and has one entry: tag 262 (PhotometricInterpretation), of the type
    # SHORT (3), with one value, which is 1.
    big_tiff = b"MM\0+\0\x08\0\0" + struct.pack(">2Q2H2Q", 16, 1, 262, 3, 1, 1 << 48) + bytes(8)
    # Photometric interpretation 8 is CIELab, and alpha 2 is straight alpha.
    return [image_files.tiff(PIXELS, photometric=8, alpha=2, white=(0.3, 0.3)), saved("TIFF", mode="1"),
            rotated_exif().tobytes(), big_tiff]


def image_headers_seeds():
    return [*(saved(kind) for kind in ["PNG", "JPEG", "GIF", "BMP", "TGA", "TIFF"]),
            *(path.read_bytes() for path in sorted((ROOT / "tests/cli/heif").glob("quarters.*")))]


def svg_seeds():
    bodies = [*svg_files.DISCS.values(), *(body for body, _ in svg_files.REFUSED.values())]
    return [svg_files.page(body).encode() for body in bodies]


def obj_seeds():
    mtl = 'newmtl a\nKd 1 0 0\nNs 9\nd 0.5\nmap_Kd -s 2 2 -o 1 -clamp on -mm 0 2 -bm 1 "b.png"\n'
    polygon = "vn 0 0 1\nusemtl a\nf 1//1 3//1 \\\n 2//1 4//1 -1//-1 # five\nl 1 2\n"
    return [text.encode() for text in [model_files.obj_text(color=" 1 0 0"), model_files.obj_text(mtl) + polygon]]


def ply_seeds():
    face_properties = ("property list uchar float texcoord\n"
                       + "".join(f"property uchar {name}\n" for name in ["r", "g", "b"]))
    files = [model_files.ply(face_properties, lambda face: [6, *[0.5] * 6, 255, 0, 0], "comment TextureFile a.png\n",
                             order)
             for order in [None, "<", ">"]]
    return [*files, files[0].replace(b"element face", b"element tristrips")]


def stl_seeds():
    facet = "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 1\nendloop\nendfacet\n"
    return [f"solid a\n{facet}endsolid a\n".encode(), model_files.binary_stl(b"COLOR=abcd", range(8))]


def gltf_seeds():
    gltf = model_files.Gltf()
    # This accessor has an arbitrary VEC4 for each vertex. The seed only needs to reach many features of the reader.
    numbers = gltf.add_accessor(np.eye(6, 4))
    gltf.attributes.update(JOINTS_0=gltf.add_accessor(np.zeros((6, 4)), "uint8"), WEIGHTS_0=numbers, COLOR_0=numbers)
    # Component type 5121 is UNSIGNED_BYTE.
    gltf.json["accessors"][1]["sparse"] = {"count": 1, "indices": {"bufferView": 2, "componentType": 5121},
                                           "values": {"bufferView": 0}}
    gltf.primitive["targets"] = [{"POSITION": 0}]
    gltf.material["alphaMode"] = "MASK"
    gltf.node.update(skin=0, weights=[0.5], children=[1])
    gltf.json["nodes"].append({"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 0}}}})
    gltf.json["skins"] = [{"joints": [1], "inverseBindMatrices": gltf.add_accessor([np.eye(4)])}]
    with tempfile.TemporaryDirectory() as folder:
        plain, packed = model_files.Gltf().write(Path(folder, "a.gltf")), Path(folder, "b.glb")
        subprocess.run(["gltfpack", "-cc", "-i", plain, "-o", packed], check=True)
        return [packed.read_bytes(), gltf.write(plain).read_bytes()]


def fbx_and_collada_seeds():
    rig = model_files.fbx_rig(blend_percent=50.0)
    polygons = b'<polylist count="2"><vcount>4 5</vcount>'
    return [model_files.fbx_text(rig).encode(), model_files.fbx_binary(rig), polygons]


def packed_model_seeds():
    vertices = np.eye(3, 16, dtype="<f4").tobytes()
    # The mesh has no flags, three vertices of 16 floats each, and one triangle.
    mesh = b"FELTMSH1" + struct.pack("<2I", 0, 3) + vertices + struct.pack("<4I", 1, 0, 1, 2)
    return [mesh, *(path.read_bytes() for path in ROOT.glob("tests/compat/*/model/bake/*.model"))]


if __name__ == "__main__":
    for parser in sys.argv[2:]:
        if f"{parser}_seeds" not in globals():
            sys.exit(f"{__file__} has no function {parser}_seeds")
        folder = Path(sys.argv[1], parser)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(globals()[f"{parser}_seeds"]()):
            (folder / f"seed-{number}").write_bytes(seed)
