#include "base/color.hpp"

#include <charconv>

#include "base/portable_math.hpp"

namespace feltbake {

double linearFromSrgb(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : portable::pow((encoded + 0.055) / 1.055, 2.4);
}

double srgbFromLinear(double linear) {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * portable::pow(linear, 1 / 2.4) - 0.055;
}

LinearColor linearFromSrgb(const SrgbColor& color) {
  LinearColor linear{};
  for (int c = 0; c < 3; ++c) linear[c] = static_cast<float>(linearFromSrgb(color[c]));
  return linear;
}

std::optional<SrgbColor> parseHexColor(std::string_view text) {
  if (!text.starts_with('#') || (text.size() != 4 && text.size() != 7)) return std::nullopt;
  const std::size_t digits = text.size() / 3;
  SrgbColor color{};
  for (std::size_t c = 0; c < 3; ++c) {
    const char* first = text.data() + 1 + c * digits;
    unsigned value = 0;
    if (std::from_chars(first, first + digits, value, 16).ptr != first + digits)
      return std::nullopt;
    color[c] = (digits == 1 ? value * 17 : value) / 255.0;
  }
  return color;
}

}  // namespace feltbake
