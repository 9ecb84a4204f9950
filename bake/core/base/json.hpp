#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

using Json = nlohmann::ordered_json;

/// Parses JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with
/// comments and trailing commas. Refuses duplicate keys and deep nesting; a syntax error gives its
/// line and column.
Json parseJson(ByteView bytes);

/// Indented, with short lists on one line, and a final newline.
std::string formatJson(const Json& json);

/// A value as an error message quotes it: on one line, and cut short if long.
std::string quoteJson(const Json& json);

/// The double with the fewest digits that rounds to `value`, so that 0.1F prints as 0.1.
double shortestDouble(float value);

}  // namespace feltbake
