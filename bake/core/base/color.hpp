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

/// "#rrggbb" or "#rgb", in either case, and with a full alpha after it or none.
std::optional<SrgbColor> parseHexColor(std::string_view text);

/// From 0 to 1 or, if any is over 1, whole numbers to 255.
std::optional<SrgbColor> colorOfNumbers(SrgbColor numbers);

/// Hexadecimal with or without its #, a CSS name, "rgb(R, G, B)", or "R,G,B" or "[R,G,B]" as for
/// colorOfNumbers().
std::optional<SrgbColor> parseColor(const std::string& given);

}  // namespace feltbake
