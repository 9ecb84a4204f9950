#pragma once

#include "base/enum_names.hpp"

namespace feltbake {

/// `high` is the photograph; `standard` is for games and phones.
enum class Quality : std::uint8_t { standard, high };
inline Names namesOf(Quality) {
  return {"standard", "high"};
}

}  // namespace feltbake
