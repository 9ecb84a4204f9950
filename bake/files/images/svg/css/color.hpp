#pragma once

#include "images/svg/css/syntax.hpp"

namespace feltbake::svg {

/// A colour of CSS Color 4 as one that librsvg knows, clipped to sRGB. Nothing if it is no colour.
std::optional<std::string> plainColor(std::string_view text);

/// Whether a plainColor() was written in a colour space that CSS 3 lacks.
bool isModernColor(const std::string& plain);

/// The plainColor() that lies `share` of the way between two others.
std::string mixInOklab(const std::string& from, const std::string& to, double share);

}  // namespace feltbake::svg
