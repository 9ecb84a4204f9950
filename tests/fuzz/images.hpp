// The part that the fuzzers of image decoders share.
#pragma once

#include "fuzz.hpp"
#include "images/decoder.hpp"

namespace feltbake::test {

/// Decodes an image, and requires that every row arrives complete and in order. Large images are
/// skipped, because they only slow the fuzzer down.
inline void readAll(ImageDecoder& decoder) {
  const ImageHeader& header = decoder.header();
  if (std::int64_t{header.width} * header.height > 1 << 16) return;
  int rows = 0;
  decoder.readRows([&](int y, std::span<const float> samples) {
    require(y == rows++);
    require(samples.size() == static_cast<std::size_t>(header.width) * header.channels);
  });
  require(rows == header.height);
}

}  // namespace feltbake::test
