#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace feltbake {

/// An sRGB-encoded colour, with channels from 0 to 1.
using SrgbColor = std::array<double, 3>;
/// A linear colour with BT.709 primaries.
using LinearColor = std::array<float, 3>;

double linearFromSrgb(double encoded);
double srgbFromLinear(double linear);
LinearColor linearFromSrgb(const SrgbColor& color);

/// Formats a colour as "#rrggbb", rounding each channel to 8 bits.
std::string formatHexColor(const SrgbColor& color);
/// Parses "#rrggbb" or "#rgb", in upper or lower case. A fully opaque alpha may follow.
std::optional<SrgbColor> parseHexColor(std::string_view text);

/// Interprets three numbers as a colour. They run from 0 to 1, unless one exceeds 1, in which case
/// all must be whole numbers up to 255. Returns nullopt if they are invalid.
std::optional<SrgbColor> colorOfNumbers(SrgbColor numbers);

/// Parses a colour in any accepted form: hexadecimal with or without #, a CSS name, "rgb(R, G, B)",
/// "R,G,B" or "[R,G,B]". The last two follow the rules of colorOfNumbers().
std::optional<SrgbColor> parseColor(const std::string& given);

}  // namespace feltbake
