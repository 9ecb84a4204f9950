#pragma once

#include <string>

#include "base/bytes.hpp"

namespace feltbake {

/// A text file as UTF-8 with no byte-order mark. UTF-16 and UTF-32 are known by their mark, or by
/// the zero bytes of a first character that is ASCII.
std::string decodeText(ByteView bytes);

}  // namespace feltbake
