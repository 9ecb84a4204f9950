#pragma once

#include <optional>

#include "base/bytes.hpp"

namespace feltbake {

/// Decodes base64, ignoring whitespace and padding. Returns nullopt if `text` is not base64.
std::optional<Bytes> decodeBase64(std::string_view text);

}  // namespace feltbake
