#pragma once

#include <string>

#include "base/bytes.hpp"

namespace feltbake {

/// Converts a text file to UTF-8 without a byte-order mark. UTF-16 and UTF-32 are detected by their
/// byte-order mark, or by the zero bytes in an ASCII first character.
std::string decodeText(ByteView bytes);

}  // namespace feltbake
