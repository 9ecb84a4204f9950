#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace feltbake {

/// A colour as people write it: sRGB-encoded, 0 to 1.
using SrgbColor = std::array<double, 3>;
/// Linear light, BT.709 primaries.
using LinearColor = std::array<float, 3>;

double linearFromSrgb(double encoded);
double srgbFromLinear(double linear);
LinearColor linearFromSrgb(const SrgbColor& color);

/// "#rrggbb" or "#rgb", in either case.
std::optional<SrgbColor> parseHexColor(std::string_view text);

/// "#rrggbb", "#rgb", "R,G,B" from 0 to 1, "black", "white" or "grey".
std::optional<SrgbColor> parseColor(const std::string& text);

}  // namespace feltbake
