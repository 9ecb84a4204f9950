"""Builds small TrueType fonts, following the OpenType specification. "I" is a bar, and "O" has no outline."""
import struct

BAR_HEIGHT = 700  # In font units. An em is 1000 units.


def rectangle_glyph(width, height):
    """Returns the `glyf` table's entry for a rectangle."""
    # The fields are the contour count, the bounding box, the last point's index, the instruction length, four on-curve
    # flags, four x deltas and four y deltas.
    return struct.pack(">5h2H4B8h", 1, 0, 0, width, height, 3, 0, 1, 1, 1, 1, 0, 0, width, 0, 0, height, 0, -height)


def font(**extra_tables):
    """Returns a font file. Keyword arguments add tables, or replace the default ones.

    Glyph 1 is "I", 100 units wide, and glyph 2 is "O". Glyphs 3 and 4 are a square and its lower half, which the colour
    fonts use as layers.
    """
    glyphs = [b"", rectangle_glyph(100, BAR_HEIGHT), b"", rectangle_glyph(BAR_HEIGHT, BAR_HEIGHT),
              rectangle_glyph(BAR_HEIGHT, BAR_HEIGHT // 2)]
    glyph_offsets = [sum(map(len, glyphs[:i])) for i in range(len(glyphs) + 1)]
    # The first field of `head`, `hhea` and `maxp`, 1 << 16, is version 1.0 in 16.16 fixed point.
    tables = {
        # The fields are the version, revision, checksum, magic number, flags, units per em, bounding box, style,
        # smallest size, direction hint, `loca` format (1 means 32-bit offsets) and glyph format.
        "head": struct.pack(">4I2H16x4h2H3h", 1 << 16, 0, 0, 0x5f0f3cf5, 0, 1000, 0, 0, 700, 700, 0, 8, 2, 1, 0),
        # The fields are the version, ascender, descender, line gap, widest advance and number of metrics.
        "hhea": struct.pack(">I3hH22xH", 1 << 16, 800, -200, 0, 800, len(glyphs)),
        # The fields are the version, glyph count, and the maximum numbers of points, contours and zones.
        "maxp": struct.pack(">I3H4xH14x", 1 << 16, len(glyphs), 4, 1, 2) + bytes(2),
        # Every glyph has an advance of 800 and a left side bearing of 0.
        "hmtx": struct.pack(">2H", 800, 0) * len(glyphs),
        # The header lists one Windows Unicode (3, 10) subtable at offset 12. That subtable has format 12, 40 bytes and
        # two groups, each of which is a first character, a last character and a glyph.
        "cmap": struct.pack(">4HI2H9I", 0, 1, 3, 10, 12, 12, 0, 40, 0, 2, *[ord("I")] * 2, 1, *[ord("O")] * 2, 2),
        "loca": struct.pack(f">{len(glyph_offsets)}I", *glyph_offsets),
        "glyf": b"".join(glyphs),
        # The table has format 0 and no records, and its empty string storage is at offset 6.
        "name": struct.pack(">3H", 0, 0, 6),
    } | extra_tables
    directory = body = b""
    for name, data in sorted(tables.items()):
        # A directory entry is the table's tag, checksum (left as 0), offset and length.
        directory += struct.pack(">4s3I", name.ljust(4).encode(), 0, 12 + 16 * len(tables) + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    return struct.pack(">IH6x", 1 << 16, len(tables)) + directory + body


def variable_font():
    """Returns a variable font in which the bar's width equals the weight. Weights run from 100, the default, to 900."""
    # The header has the version, the axes' offset, a reserved 2, the axis count and size, and the instance count and
    # size. The axis has a tag, a 16.16 minimum, default and maximum, flags and a name ID.
    axes = struct.pack(">I6H4s3I2H", 1 << 16, 16, 2, 1, 20, 0, 8, b"wght", 100 << 16, 100 << 16, 900 << 16, 0, 256)
    # These packed deltas apply to the bar's four points and the four phantom points. There are eight 16-bit x deltas,
    # followed by a run of eight zero y deltas.
    deltas = b"\0\x47" + struct.pack(">8h", 0, 0, 800, 800, 0, 800, 0, 0) + b"\x87"
    # The fields are the tuple count, the data's offset and size, flags (an embedded peak and private points), and the
    # peak, which is 1.0 in 2.14 fixed point.
    bar = struct.pack(">5H", 1, 10, len(deltas), 0xa000, 0x4000) + deltas
    # The `gvar` fields are the version, axis count, shared tuple count and offset, glyph count, flags (32-bit offsets),
    # data offset, and six glyph offsets.
    return font(fvar=axes, gvar=struct.pack(">I2HI2H7I", 1 << 16, 1, 0, 44, 5, 1, 44, 0, 0, *[len(bar)] * 4) + bar)


# This CPAL table has one palette with two colours, red and green, stored as BGRA.
# Its header has the version, colours per palette, palette count, colour count, colours' offset and first index.
PALETTE = struct.pack(">4HIH", 0, 2, 1, 2, 14, 0) + bytes([0, 0, 255, 255, 0, 255, 0, 255])


def layered_font():
    """Returns a COLR version 0 font in which "O" is a red square with a green layer over its lower half."""
    # The header has the version, base glyph count, two offsets and layer count. Glyph 2 then has two layers, starting
    # at layer 0: glyph 3 in colour 0, and glyph 4 in colour 1.
    return font(COLR=struct.pack(">2H2I8H", 0, 1, 14, 20, 2, 2, 0, 2, 3, 0, 4, 1), CPAL=PALETTE)


def painted_font():
    """Returns a COLR version 1 font in which "O" is red."""
    # A PaintGlyph (format 10) fills glyph 3 with the PaintSolid (format 2) at offset 6, which is opaque colour 0.
    paint = bytes([10, 0, 0, 6, 0, 3]) + struct.pack(">B2H", 2, 0, 0x4000)
    # The header is empty except for the base glyph list at offset 34. Its one entry gives glyph 2 the paint at offset
    # 10.
    return font(COLR=struct.pack(">2H2IH6IHI", 1, 0, 0, 0, 0, 34, 0, 0, 0, 0, 1, 2, 10) + paint, CPAL=PALETTE)


def svg_font():
    """Returns a font in which "O" is drawn by an embedded SVG document."""
    document = b'<svg xmlns="http://www.w3.org/2000/svg"><circle id="glyph2" r="300"/></svg>'
    # The fields are the version, the list's offset, a reserved 0, the entry count, the first and last glyph, and the
    # document's offset and length.
    return font(SVG=struct.pack(">H2I3H2I", 0, 10, 0, 1, 2, 2, 14, len(document)) + document)
