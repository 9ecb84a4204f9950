// Parses the image metadata that the decoding libraries do not report.
#pragma once

#include "images/decoder.hpp"

namespace feltbake {

/// Reads an unsigned number of 1 to 8 bytes.
std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian = true);

/// Returns the values of `tag` in the first directory of a TIFF file or an EXIF block. The result
/// is empty if the tag is missing.
std::vector<double> tiffTag(ByteView tiff, int tag);

/// Returns a copy of a TIFF file with `tag` added to the first directory. That directory must not
/// have the tag already.
Bytes withTiffTag(ByteView tiff, int tag, std::uint16_t value);

/// Returns the orientation in an EXIF block, or 1 (upright) if the block has none.
int exifOrientation(ByteView exif);

/// Sets the header's primaries and gamma from ITU-T H.273 (CICP) code points. Throws for an HDR
/// transfer function or unknown primaries.
void applyCodePoints(ImageHeader& header, int primaries, int transfer);

/// Sets the header's colour space from a HEIF file, because OpenImageIO does not report it.
void describeHeif(ImageHeader& header, ByteView file);
/// Sets the header's ICC profile and alpha channel from a BMP file, for the same reason.
void describeBmp(ImageHeader& header, ByteView file);

}  // namespace feltbake
