#pragma once

#include <cstdint>
#include <vector>

namespace feltbake {

struct Code {
  std::uint16_t bits = 0;  ///< the first to be written is the lowest
  std::uint16_t length = 0;
};

/// Deflate's canonical Huffman code for symbols that occur so many times, with no code over
/// `longest` bits, itself at most 15. At least two symbols get a code, as inflaters need that.
std::vector<Code> huffmanCode(std::vector<std::uint32_t> counts, int longest);

}  // namespace feltbake
