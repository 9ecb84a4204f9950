#include "base/color.hpp"

#include <charconv>

#include "base/portable_math.hpp"
#include "base/text.hpp"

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

std::optional<SrgbColor> parseColor(const std::string& text) {
  if (text == "black") return SrgbColor{0, 0, 0};
  if (text == "white") return SrgbColor{1, 1, 1};
  if (text == "grey" || text == "gray") return parseHexColor("#808080");
  const Names parts = split(text, ',');
  if (parts.size() != 3) return parseHexColor(text.starts_with('#') ? text : "#" + text);
  SrgbColor color{};
  for (int c = 0; c < 3; ++c) {
    const char* end = parts[c].data() + parts[c].size();
    const auto parsed = std::from_chars(parts[c].data(), end, color[c]);
    if (parsed.ec != std::errc() || parsed.ptr != end || color[c] != clamp01(color[c]))
      return std::nullopt;
  }
  return color;
}

}  // namespace feltbake
