// Deflate with runs and Huffman codes alone, and no search for repeats. It packs differences of
// 8-bit noise as tightly as zlib's Z_RLE, which is several times as slow.
#pragma once

#include <initializer_list>

#include "base/bytes.hpp"

namespace feltbake {

/// One zlib stream of all the `parts`, each with a code of its own. It lies in `buffer`, which
/// grows as needed and is best kept for the next call.
ByteView deflateRuns(std::initializer_list<ByteView> parts, Bytes& buffer);

}  // namespace feltbake
