// Converts CSS colours to forms that librsvg supports.
#pragma once

#include "images/svg/css/syntax.hpp"

namespace feltbake::svg {

/// Converts a CSS Color 4 colour to a form that librsvg supports, clipped to sRGB. Returns nullopt
/// if `text` is not a colour.
std::optional<std::string> normaliseColor(std::string_view text);

/// Returns whether a result of normaliseColor() came from a colour space that CSS 3 does not have.
bool isModernColor(const std::string& normalised);

/// Interpolates in Oklab between two results of normaliseColor(). `fraction` runs from 0 to 1.
std::string mixInOklab(const std::string& from, const std::string& to, double fraction);

}  // namespace feltbake::svg
