// Fuzzes our own reading and rewriting of TIFF and Exif tags.
#include "fuzz.hpp"
#include "images/metadata.hpp"

void feltbake::test::fuzz(ByteView input) {
  const int orientation = exifOrientation(input);
  require(orientation >= 0 && orientation <= 8);
  // The tags are BitsPerSample, PhotometricInterpretation, WhitePoint and ExtraSamples.
  for (const int tag : {258, 262, 318, 338}) require(tiffTag(input, tag).size() <= 64);
  // A tag that is added with the value 1 must read back with that value.
  require(tiffTag(withTiffTag(input, 258, 1), 258) == std::vector<double>{1});
}
