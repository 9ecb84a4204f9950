// Lists the keys that differ between two configs, for `feltbake diff`.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.hpp"

namespace feltbake {

struct ConfigChange {
  std::string key;  ///< The dotted key, as --set takes it.
  /// The old value and the new value. A value is empty if that config lacks the key.
  std::array<std::optional<Json>, 2> values;
};

/// Compares two configs, each given as JSON text. A key that only one of them has, because it
/// belongs to an added decal or a newer release, is listed only if it is not at its default.
std::vector<ConfigChange> configChanges(std::string_view before, std::string_view after);

/// Returns the old value and the new value as JSON, each on one short line. A long value is cut
/// down to the part at which the two start to differ. A missing value gives an empty string.
std::array<std::string, 2> quoteValues(const ConfigChange& change);

}  // namespace feltbake
