"""Image files that Pillow and OpenImageIO cannot write, made from their specifications."""
import struct
import zlib

import numpy as np

D50 = np.array([0.9642, 1, 0.8249])
BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
# x and y of red, green, blue and white.
SRGB = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329)
ACESCG = (0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767)


def linear(srgb):
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def encoded(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * np.maximum(light, 0) ** (1 / 2.4) - 0.055)


def xyz_from(primaries, white=None):
    """The matrix from RGB to XYZ, adapted to `white` if there is one."""
    x, y = np.reshape(primaries, (4, 2)).T
    columns = np.array([x / y, np.ones(4), (1 - x - y) / y])
    matrix = columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3])
    if white is None:
        return matrix
    return np.linalg.inv(BRADFORD) @ np.diag((BRADFORD @ white) / (BRADFORD @ columns[:, 3])) @ BRADFORD @ matrix


def converted(light, primaries):
    return light @ (np.linalg.inv(xyz_from(primaries, D50)) @ xyz_from(SRGB, D50)).T


def lab(light, white=D50):
    shares = light @ xyz_from(SRGB, white).T / white
    x, y, z = np.moveaxis(np.where(shares > (6 / 29) ** 3, np.cbrt(shares), shares * 841 / 108 + 4 / 29), -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], -1)


def fixed(values):
    return np.round(np.array(values) * 65536).astype(">i4").tobytes()


def icc(kind, space, connection, tags):
    table = body = b""
    start = 132 + 12 * len(tags)
    for name, data in tags.items():
        table += name.encode() + struct.pack(">2I", start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    header = struct.pack(">I4xI4s4s4s12x4s28x", start + len(body), 0x2100000, kind, space, connection, b"acsp")
    return (header + fixed(D50)).ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + body


def curve(gamma):
    return b"curv" + struct.pack(">4xIH", 1, round(gamma * 256))


def rgb_profile(primaries, gamma):
    tags = {"wtpt": b"XYZ " + bytes(4) + fixed(D50)}
    for letter, axis in zip("rgb", xyz_from(primaries, D50).T):
        tags |= {letter + "XYZ": b"XYZ " + bytes(4) + fixed(axis), letter + "TRC": curve(gamma)}
    return icc(b"mntr", b"RGB ", b"XYZ ", tags)


def grey_profile(gamma):
    return icc(b"mntr", b"GRAY", b"XYZ ", {"wtpt": b"XYZ " + bytes(4) + fixed(D50), "kTRC": curve(gamma)})


def cmyk_profile(inks):
    """A press whose cyan, magenta and yellow print as the linear colours `inks`, and all mixtures black."""
    table = np.zeros((2, 2, 2, 2, 3))
    table[0, 0, 0, 0], table[1, 0, 0, 0], table[0, 1, 0, 0], table[0, 0, 1, 0] = 1, *inks
    values = np.round((lab(table) + (0, 128, 128)) * (652.8, 256, 256)).astype(">u2")
    ramp = struct.pack(">2H", 0, 65535)
    lut = b"mft2" + struct.pack(">4x3Bx", 4, 3, 2) + fixed(np.eye(3)) + struct.pack(">2H", 2, 2)
    return icc(b"scnr", b"CMYK", b"Lab ", {"A2B0": lut + ramp * 4 + values.tobytes() + ramp * 3})


def with_chunks(png, **chunks):
    extra = b"".join(struct.pack(">I", len(data)) + name.encode() + data +
                     struct.pack(">I", zlib.crc32(name.encode() + data)) for name, data in chunks.items())
    return png[:33] + extra + png[33:]


def tiff(samples, photometric, alpha=None, white=None):
    height, width, count = samples.shape
    data = samples.tobytes()
    tags = {256: [width], 257: [height], 258: [8 * samples.itemsize] * count, 259: [1], 262: [photometric], 273: [8],
            277: [count], 278: [height], 279: [len(data)]}
    if white:
        tags[318] = [round(white[0] * 1e6), 10 ** 6, round(white[1] * 1e6), 10 ** 6]
    if alpha is not None:
        tags[338] = [alpha]
    entries = b""
    for tag, values in tags.items():
        kind, letter = (5, "I") if tag == 318 else (4, "I") if tag == 279 else (3, "H")
        body = struct.pack(f"<{len(values)}{letter}", *values)
        entries += struct.pack("<2HI", tag, kind, len(values) // (2 if kind == 5 else 1))
        entries += body.ljust(4, b"\0") if len(body) <= 4 else struct.pack("<I", 8 + len(data))
        data += body if len(body) > 4 else b""
    return b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(tags)) + entries + bytes(4)


def psd(samples, mode, transparent=False, packed=False, resources=None, zipped_layer=False):
    height, width, count = samples.shape
    blocks = b"".join(b"8BIM" + struct.pack(">H2xI", key, len(data)) + data + bytes(len(data) % 2)
                      for key, data in (resources or {}).items())
    # One layer of one pixel. A negative count of them says that the picture has alpha.
    pixel = b"\0\2" + zlib.compress(bytes(samples.itemsize)) if zipped_layer else bytes(2 + samples.itemsize)
    layer = struct.pack(">h8x2IHhI8sB3xI12x", -1, 1, 1, 1, 0, len(pixel), b"8BIMnorm", 255, 12) + pixel
    layer += bytes(len(layer) % 2)
    layers = struct.pack(">I", len(layer)) + layer + bytes(4) if transparent else b""
    rows = [row.astype(f">u{samples.itemsize}").tobytes() for plane in np.moveaxis(samples, -1, 0) for row in plane]
    if packed:
        def pack(run):
            return bytes([257 - len(run), run[0]]) if len(set(run)) == 1 else bytes([len(run) - 1]) + run
        rows = [b"".join(pack(row[i:i + 32]) for i in range(0, len(row), 32)) for row in rows]
        rows.insert(0, b"".join(struct.pack(">H", len(row)) for row in rows))
    return (b"8BPS" + struct.pack(">H6xH2I2H2I", 1, count, height, width, 8 * samples.itemsize, mode, 0, len(blocks)) +
            blocks + struct.pack(">I", len(layers)) + layers + struct.pack(">H", packed) + b"".join(rows))


def exr(channels, display=None, origin=(0, 0), primaries=None):
    """Uncompressed half floats. A channel of half the largest one's size is subsampled."""
    height, width = max(values.shape for values in channels.values())
    names = sorted(channels)
    steps = {name: height // len(channels[name]) for name in names}
    window = (*origin, origin[0] + width - 1, origin[1] + height - 1)
    attributes = [
        ("channels", "chlist", b"".join(name.encode() + struct.pack("<xi4x2i", 1, steps[name], steps[name])
                                        for name in names) + b"\0"),
        ("compression", "compression", b"\0"), ("dataWindow", "box2i", struct.pack("<4i", *window)),
        ("displayWindow", "box2i", struct.pack("<4i", *(display or window))), ("lineOrder", "lineOrder", b"\0"),
        ("pixelAspectRatio", "float", struct.pack("<f", 1)), ("screenWindowCenter", "v2f", bytes(8)),
        ("screenWindowWidth", "float", struct.pack("<f", 1))]
    if primaries:
        attributes.append(("chromaticities", "chromaticities", struct.pack("<8f", *primaries)))
    header = b"v/1\1\2\0\0\0" + b"".join(f"{name}\0{kind}\0".encode() + struct.pack("<i", len(data)) + data
                                         for name, kind, data in attributes) + b"\0"
    offsets = rows = b""
    for y in range(height):
        data = b"".join(channels[n][y // steps[n]].astype("<f2").tobytes() for n in names if y % steps[n] == 0)
        offsets += struct.pack("<Q", len(header) + 8 * height + len(rows))
        rows += struct.pack("<2i", origin[1] + y, len(data)) + data
    return header + offsets + rows
