#pragma once

#include <map>

#include "base/json.hpp"

namespace feltbake {

/// Every value that the text gives, by dotted key. `decals` is one value.
std::map<std::string, Json> writtenValues(const std::string& text);

/// `theirs`, with the changes that lead from `base` to `ours`. Where both changed one value,
/// theirs stands.
std::string mergeConfigs(const std::string& base, const std::string& ours, std::string theirs);

}  // namespace feltbake
