#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

using Json = nlohmann::ordered_json;

/// Parses hand-edited JSON. It may be UTF-8 or UTF-16, with or without a byte-order mark, and may
/// have comments and trailing commas. Duplicate keys and deep nesting are refused. A syntax error
/// gives its line and column.
Json parseJson(ByteView bytes);

/// Returns indented JSON with a final newline. Arrays of plain values stay on one line.
std::string formatJson(const Json& json);

/// Formats a value for an error message: on one line, and truncated if it is long.
std::string quoteJson(const Json& json);

/// Returns the double with the fewest digits that rounds to `value`, so that 0.1F prints as 0.1.
double shortestDouble(float value);

}  // namespace feltbake
