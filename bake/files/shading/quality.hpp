#pragma once

#include "base/enum_names.hpp"

namespace feltbake {

/// The rendering quality. `high` aims to match a photograph, and `standard` is for games and
/// phones.
enum class Quality : std::uint8_t { standard, high };
inline Names namesOf(Quality) {
  return {"standard", "high"};
}

}  // namespace feltbake
