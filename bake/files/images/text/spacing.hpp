// Decides where letter spacing applies, following CSS Text Level 3.
#pragma once

#include <string_view>

#include "base/text.hpp"

namespace feltbake {

/// Returns whether the UTF-8 `text` starts in a script whose words would break apart if they were
/// spaced. Such a script is either cursive, like Arabic, or hangs from a bar, like Devanagari.
bool startsInJoinedScript(std::string_view text);

/// Returns the HarfBuzz feature strings that turn off a line's optional ligatures, such as "fi".
/// The ligatures of joined scripts and of emoji are not affected.
Names featuresForSpacing(std::string_view line);

}  // namespace feltbake
