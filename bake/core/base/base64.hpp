#pragma once

#include <optional>

#include "base/bytes.hpp"

namespace feltbake {

/// Nothing if `text` is not base64. Spaces and padding count for nothing.
std::optional<Bytes> decodeBase64(std::string_view text);

}  // namespace feltbake
