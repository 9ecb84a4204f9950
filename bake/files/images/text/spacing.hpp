// Where letter spacing may go, by the rules of CSS Text 3.
#pragma once

#include <string_view>

#include "base/text.hpp"

namespace feltbake {

/// Whether UTF-8 `text` starts in a script whose words would break if they were spaced: a cursive
/// one, as Arabic is, or one that hangs from a bar, as Devanagari does.
bool startsInJoinedScript(std::string_view text);

/// HarfBuzz's feature strings that part a line's optional ligatures, such as "fi". They leave alone
/// those of joined scripts and of emoji.
Names featuresForSpacing(std::string_view line);

}  // namespace feltbake
