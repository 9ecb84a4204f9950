// The file that holds the loft (docs/bake-format.md).
#pragma once

#include "base/bytes.hpp"
#include "outputs/loft.hpp"

namespace feltbake {

Bytes encodeLoft(const Loft& loft);
Loft decodeLoft(ByteView file);

}  // namespace feltbake
