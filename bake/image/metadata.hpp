// What several formats say about their pixels in the same way.
#pragma once

#include "image/decoder.hpp"

namespace feltbake {

/// An unsigned number of 1 to 8 bytes.
std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian = true);

/// The numbers of `tag` in the first directory of a TIFF file or an EXIF block; none if it is
/// missing.
std::vector<double> tiffTag(ByteView tiff, int tag);

int exifOrientation(ByteView exif);

/// Takes up the code points of ITU-T H.273. Refuses those that are not for still, standard-range
/// pictures.
void applyCodePoints(ImageHeader& header, int primaries, int transfer);

}  // namespace feltbake
