// Reads and writes strand files, such as strays.bin, which docs/bake-format.md describes.
#pragma once

#include "base/bytes.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

Bytes encodeStrands(const std::vector<Strand>& strands);
std::vector<Strand> decodeStrands(ByteView file);

}  // namespace feltbake
