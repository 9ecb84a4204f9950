#pragma once

#include <cstdint>
#include <vector>

namespace feltbake {

struct Code {
  std::uint16_t bits = 0;  ///< the first to be written is the lowest
  std::uint16_t length = 0;
};

/// Deflate's canonical Huffman code for symbols that occur so many times. It has at least two.
std::vector<Code> huffmanCode(std::vector<std::uint32_t> counts, int longest);

}  // namespace feltbake
