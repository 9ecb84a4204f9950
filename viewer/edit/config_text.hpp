// Changes to the text of a config that leave its comments, order and spacing as they are. Keys are
// dotted, as in "decals.0.xMm", however the text spells them. The text must parse, as an object.
#pragma once

#include "base/json.hpp"

namespace feltbake {

bool hasKey(const std::string& text, const std::string& key);

/// Replaces the value, or adds it to the innermost object or list that is there for it.
std::string withValue(std::string text, const std::string& key, const Json& value);

/// Comments inside the value stay. A section that is left empty goes too.
std::string withoutKey(std::string text, const std::string& key);

}  // namespace feltbake
