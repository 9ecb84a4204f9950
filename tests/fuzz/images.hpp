#pragma once

#include "fuzz.hpp"
#include "images/decoder.hpp"

namespace feltbake::test {

/// Requires every row, in order and whole. Large pictures are passed over, as they only take time.
inline void readAll(ImageDecoder& decoder) {
  const ImageHeader& header = decoder.header();
  if (std::int64_t{header.width} * header.height > 1 << 16) return;
  int rows = 0;
  decoder.readRows([&](int y, std::span<const float> samples) {
    require(y == rows++ &&
            samples.size() == static_cast<std::size_t>(header.width) * header.channels);
  });
  require(rows == header.height);
}

}  // namespace feltbake::test
