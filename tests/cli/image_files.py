"""Builds image files that Pillow and OpenImageIO cannot write, by following each format's specification."""
import struct
import zlib

import numpy as np

D50 = np.array([0.9642, 1, 0.8249])  # The XYZ coordinates of the D50 white point.
# The Bradford matrix converts XYZ to cone responses, for chromatic adaptation.
BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
# Each colour space is given by the xy chromaticities of its red, green, blue and white.
SRGB = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329)
ACESCG = (0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767)


def srgb_to_linear(srgb):
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(linear_rgb):
    return np.where(linear_rgb <= 0.0031308, linear_rgb * 12.92, 1.055 * np.maximum(linear_rgb, 0) ** (1 / 2.4) - 0.055)


def rgb_to_xyz_matrix(primaries, white=None):
    """Returns the matrix from linear RGB to XYZ, adapted to the white point `white` if one is given."""
    x, y = np.reshape(primaries, (4, 2)).T
    columns = np.array([x / y, np.ones(4), (1 - x - y) / y])
    matrix = columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3])
    if white is None:
        return matrix
    return np.linalg.inv(BRADFORD) @ np.diag((BRADFORD @ white) / (BRADFORD @ columns[:, 3])) @ BRADFORD @ matrix


def convert_primaries(linear_rgb, primaries):
    """Converts linear sRGB colours to linear colours with the given primaries."""
    return linear_rgb @ (np.linalg.inv(rgb_to_xyz_matrix(primaries, D50)) @ rgb_to_xyz_matrix(SRGB, D50)).T


def lab(linear_rgb, white=D50):
    """Converts linear sRGB colours to CIELAB, relative to the white point `white`."""
    ratios = linear_rgb @ rgb_to_xyz_matrix(SRGB, white).T / white
    x, y, z = np.moveaxis(np.where(ratios > (6 / 29) ** 3, np.cbrt(ratios), ratios * 841 / 108 + 4 / 29), -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], -1)


def s15_fixed16(values):
    """Encodes numbers in ICC's big-endian 16.16 fixed-point format."""
    return np.round(np.array(values) * 65536).astype(">i4").tobytes()


def icc(device_class, space, connection, tags):
    """Returns an ICC version 2.1 profile, given its device class, colour space, connection space and tags."""
    table = body = b""
    # The header and the tag count take 132 bytes, and each entry of the tag table takes 12.
    start = 132 + 12 * len(tags)
    for name, data in tags.items():
        table += name.encode() + struct.pack(">2I", start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    # The fields are the file's size, the version, the three arguments and the signature "acsp".
    header = struct.pack(">I4xI4s4s4s12x4s28x", start + len(body), 0x2100000, device_class, space, connection, b"acsp")
    return (header + s15_fixed16(D50)).ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + body


def gamma_curve(gamma):
    """Returns an ICC tone curve that is a pure power function."""
    return b"curv" + struct.pack(">4xIH", 1, round(gamma * 256))


def rgb_profile(primaries, gamma):
    """Returns an ICC profile for an RGB display."""
    tags = {"wtpt": b"XYZ " + bytes(4) + s15_fixed16(D50)}
    for channel, axis in zip("rgb", rgb_to_xyz_matrix(primaries, D50).T):
        tags |= {channel + "XYZ": b"XYZ " + bytes(4) + s15_fixed16(axis), channel + "TRC": gamma_curve(gamma)}
    return icc(b"mntr", b"RGB ", b"XYZ ", tags)


def grey_profile(gamma):
    """Returns an ICC profile for a greyscale display."""
    return icc(b"mntr", b"GRAY", b"XYZ ", {"wtpt": b"XYZ " + bytes(4) + s15_fixed16(D50), "kTRC": gamma_curve(gamma)})


def cmyk_profile(inks):
    """Returns a CMYK profile in which cyan, magenta and yellow print as the linear colours `inks`.

    Black ink and every mixture of inks print as black.
    """
    table = np.zeros((2, 2, 2, 2, 3))
    table[0, 0, 0, 0], table[1, 0, 0, 0], table[0, 1, 0, 0], table[0, 0, 1, 0] = 1, *inks
    # ICC version 2 stores L* = 100 as 65280, and a* and b* with an offset of 128, in steps of 1/256.
    values = np.round((lab(table) + (0, 128, 128)) * (652.8, 256, 256)).astype(">u2")
    ramp = struct.pack(">2H", 0, 65535)
    # This 16-bit lookup table has 4 inputs, 3 outputs, 2 grid points, an identity matrix and two-entry curves.
    lut = b"mft2" + struct.pack(">4x3Bx", 4, 3, 2) + s15_fixed16(np.eye(3)) + struct.pack(">2H", 2, 2)
    return icc(b"scnr", b"CMYK", b"Lab ", {"A2B0": lut + ramp * 4 + values.tobytes() + ramp * 3})


def with_chunks(png, **chunks):
    """Returns a PNG file with extra chunks inserted after its IHDR chunk, which ends at byte 33."""
    extra = b"".join(struct.pack(">I", len(data)) + name.encode() + data +
                     struct.pack(">I", zlib.crc32(name.encode() + data)) for name, data in chunks.items())
    return png[:33] + extra + png[33:]


def tiff(samples, photometric, alpha=None, white=None):
    """Returns an uncompressed, little-endian TIFF file.

    `photometric` is the PhotometricInterpretation tag: 2 for RGB, 5 for CMYK, 8 for CIELab or 9 for ICCLab. `alpha` is
    the ExtraSamples tag: 0 for unspecified, 1 for premultiplied alpha or 2 for straight alpha. `white` is the white
    point's xy chromaticity.
    """
    height, width, count = samples.shape
    data = samples.tobytes()
    tags = {
        256: [width],  # ImageWidth
        257: [height],  # ImageLength
        258: [8 * samples.itemsize] * count,  # BitsPerSample
        259: [1],  # Compression: none
        262: [photometric],  # PhotometricInterpretation
        273: [8],  # StripOffsets
        277: [count],  # SamplesPerPixel
        278: [height],  # RowsPerStrip
        279: [len(data)],  # StripByteCounts
    }
    if white:
        # Tag 318 is WhitePoint, which is two rationals.
        tags[318] = [round(white[0] * 1e6), 10 ** 6, round(white[1] * 1e6), 10 ** 6]
    if alpha is not None:
        # Tag 338 is ExtraSamples.
        tags[338] = [alpha]
    entries = b""
    for tag, values in tags.items():
        # TIFF's field types 5, 4 and 3 are RATIONAL, LONG and SHORT.
        kind, format_code = (5, "I") if tag == 318 else (4, "I") if tag == 279 else (3, "H")
        body = struct.pack(f"<{len(values)}{format_code}", *values)
        entries += struct.pack("<2HI", tag, kind, len(values) // (2 if kind == 5 else 1))
        entries += body.ljust(4, b"\0") if len(body) <= 4 else struct.pack("<I", 8 + len(data))
        data += body if len(body) > 4 else b""
    return b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(tags)) + entries + bytes(4)


def psd(samples, mode, transparent=False, rle=False, resources=None, zipped_layer=False):
    """Returns a Photoshop file.

    `mode` is the colour mode: 1 for greyscale, 3 for RGB, 4 for CMYK or 9 for Lab. `rle` compresses the rows with
    PackBits. `resources` maps image resource IDs to their data; ID 1039 is the ICC profile, and ID 1057 says whether
    the file has a merged image.
    """
    height, width, count = samples.shape
    blocks = b"".join(b"8BIM" + struct.pack(">H2xI", key, len(data)) + data + bytes(len(data) % 2)
                      for key, data in (resources or {}).items())
    # A transparent file gets one layer of one pixel. A negative layer count means that the merged image has alpha.
    pixel = b"\0\2" + zlib.compress(bytes(samples.itemsize)) if zipped_layer else bytes(2 + samples.itemsize)
    # The fields are the layer count, the layer's bottom and right, its channel count, that channel's ID and length, the
    # blend mode, the opacity and the length of the extra data.
    layer = struct.pack(">h8x2IHhI8sB3xI12x", -1, 1, 1, 1, 0, len(pixel), b"8BIMnorm", 255, 12) + pixel
    layer += bytes(len(layer) % 2)
    layers = struct.pack(">I", len(layer)) + layer + bytes(4) if transparent else b""
    rows = [row.astype(f">u{samples.itemsize}").tobytes() for plane in np.moveaxis(samples, -1, 0) for row in plane]
    if rle:
        # A PackBits header of 257 - n repeats the next byte n times, and one of n - 1 copies n bytes.
        def pack(run):
            return bytes([257 - len(run), run[0]]) if len(set(run)) == 1 else bytes([len(run) - 1]) + run
        rows = [b"".join(pack(row[i:i + 32]) for i in range(0, len(row), 32)) for row in rows]
        rows.insert(0, b"".join(struct.pack(">H", len(row)) for row in rows))
    # The header has the version, channel count, height, width, bit depth and mode, and then the lengths of the palette
    # and the resources.
    return (b"8BPS" + struct.pack(">H6xH2I2H2I", 1, count, height, width, 8 * samples.itemsize, mode, 0, len(blocks)) +
            blocks + struct.pack(">I", len(layers)) + layers + struct.pack(">H", rle) + b"".join(rows))


def exr(channels, display=None, origin=(0, 0), primaries=None):
    """Returns an EXR file of uncompressed half floats.

    `channels` maps names to 2D arrays, and an array that is half the size of the largest is stored as subsampled.
    `display` is the display window as (min x, min y, max x, max y), and `origin` is the corner of the data window.
    """
    height, width = max(values.shape for values in channels.values())
    names = sorted(channels)
    steps = {name: height // len(channels[name]) for name in names}
    window = (*origin, origin[0] + width - 1, origin[1] + height - 1)
    attributes = [
        # Each channel has a pixel type (1 is half float), and its sampling steps in x and y.
        ("channels", "chlist", b"".join(name.encode() + struct.pack("<xi4x2i", 1, steps[name], steps[name])
                                        for name in names) + b"\0"),
        ("compression", "compression", b"\0"), ("dataWindow", "box2i", struct.pack("<4i", *window)),
        ("displayWindow", "box2i", struct.pack("<4i", *(display or window))), ("lineOrder", "lineOrder", b"\0"),
        ("pixelAspectRatio", "float", struct.pack("<f", 1)), ("screenWindowCenter", "v2f", bytes(8)),
        ("screenWindowWidth", "float", struct.pack("<f", 1))]
    if primaries:
        attributes.append(("chromaticities", "chromaticities", struct.pack("<8f", *primaries)))
    # The file starts with EXR's magic number and version 2.
    header = b"v/1\1\2\0\0\0" + b"".join(f"{name}\0{kind}\0".encode() + struct.pack("<i", len(data)) + data
                                         for name, kind, data in attributes) + b"\0"
    offsets = rows = b""
    for y in range(height):
        data = b"".join(channels[n][y // steps[n]].astype("<f2").tobytes() for n in names if y % steps[n] == 0)
        offsets += struct.pack("<Q", len(header) + 8 * height + len(rows))
        rows += struct.pack("<2i", origin[1] + y, len(data)) + data
    return header + offsets + rows
