// Reads and writes loft.bin, which docs/bake-format.md describes.
#pragma once

#include "base/bytes.hpp"
#include "outputs/loft.hpp"

namespace feltbake {

Bytes encodeLoft(const Loft& loft);
Loft decodeLoft(ByteView file);

}  // namespace feltbake
