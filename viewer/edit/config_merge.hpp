// Merges two edited versions of a config's text, given their common ancestor (a three-way merge).
#pragma once

#include <map>

#include "base/json.hpp"

namespace feltbake {

/// Returns every value that `text` sets explicitly, by dotted key. An array, such as `decals`,
/// counts as one value.
std::map<std::string, Json> explicitValues(const std::string& text);

/// Returns `theirs` with the changes from `base` to `ours` applied. Where both sides changed the
/// same value, the value in `theirs` wins.
std::string mergeConfigs(const std::string& base, const std::string& ours, std::string theirs);

}  // namespace feltbake
