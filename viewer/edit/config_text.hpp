// Edits the text of a config, and preserves its comments, key order and spacing. Keys are given in
// dotted form, such as "decals.0.xMm", whether the text uses dots or nested objects. The text must
// be a valid JSON object, in which comments and trailing commas are allowed.
#pragma once

#include "base/json.hpp"

namespace feltbake {

/// Returns whether `text` sets `key` explicitly.
bool hasKey(const std::string& text, const std::string& key);

/// Returns `text` with `key` set to `value`. A new key is added to the innermost existing object or
/// array on its path.
std::string withValue(std::string text, const std::string& key, const Json& value);

/// Returns `text` with `key` removed. Comments inside the removed value are kept. An enclosing
/// section that becomes empty is also removed.
std::string withoutKey(std::string text, const std::string& key);

}  // namespace feltbake
