// What files say about their pixels, where no library tells it.
#pragma once

#include "images/decoder.hpp"

namespace feltbake {

/// An unsigned number of 1 to 8 bytes.
std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian = true);

/// The numbers of `tag` in the first directory of a TIFF file or an EXIF block; none if it is
/// missing.
std::vector<double> tiffTag(ByteView tiff, int tag);

/// A copy of a TIFF file whose first directory also has `tag`, which it must lack.
Bytes withTiffTag(ByteView tiff, int tag, std::uint16_t value);

int exifOrientation(ByteView exif);

/// Takes up the code points of ITU-T H.273. Refuses those that are not for still, standard-range
/// pictures.
void applyCodePoints(ImageHeader& header, int primaries, int transfer);

// What OpenImageIO leaves unsaid: the colour space of both, and whether a BMP has alpha.
void describeHeif(ImageHeader& header, ByteView file);
void describeBmp(ImageHeader& header, ByteView file);

}  // namespace feltbake
