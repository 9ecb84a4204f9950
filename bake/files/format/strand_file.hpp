// The file that holds strands (docs/bake-format.md).
#pragma once

#include "base/bytes.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

Bytes encodeStrands(const std::vector<Strand>& strands);
std::vector<Strand> decodeStrands(ByteView file);

}  // namespace feltbake
