#include "base/color.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/portable_math.hpp"
#include "base/text.hpp"

namespace feltbake {
namespace {

/// The named colours of CSS Color 4.
constexpr std::string_view kNamedColors =
    " aliceblue#f0f8ff antiquewhite#faebd7 aqua#00ffff aquamarine#7fffd4 azure#f0ffff "
    "beige#f5f5dc bisque#ffe4c4 black#000000 blanchedalmond#ffebcd blue#0000ff "
    "blueviolet#8a2be2 brown#a52a2a burlywood#deb887 cadetblue#5f9ea0 chartreuse#7fff00 "
    "chocolate#d2691e coral#ff7f50 cornflowerblue#6495ed cornsilk#fff8dc crimson#dc143c "
    "cyan#00ffff darkblue#00008b darkcyan#008b8b darkgoldenrod#b8860b darkgray#a9a9a9 "
    "darkgreen#006400 darkgrey#a9a9a9 darkkhaki#bdb76b darkmagenta#8b008b darkolivegreen#556b2f "
    "darkorange#ff8c00 darkorchid#9932cc darkred#8b0000 darksalmon#e9967a darkseagreen#8fbc8f "
    "darkslateblue#483d8b darkslategray#2f4f4f darkslategrey#2f4f4f darkturquoise#00ced1 "
    "darkviolet#9400d3 deeppink#ff1493 deepskyblue#00bfff dimgray#696969 dimgrey#696969 "
    "dodgerblue#1e90ff firebrick#b22222 floralwhite#fffaf0 forestgreen#228b22 fuchsia#ff00ff "
    "gainsboro#dcdcdc ghostwhite#f8f8ff gold#ffd700 goldenrod#daa520 gray#808080 green#008000 "
    "greenyellow#adff2f grey#808080 honeydew#f0fff0 hotpink#ff69b4 indianred#cd5c5c "
    "indigo#4b0082 ivory#fffff0 khaki#f0e68c lavender#e6e6fa lavenderblush#fff0f5 "
    "lawngreen#7cfc00 lemonchiffon#fffacd lightblue#add8e6 lightcoral#f08080 lightcyan#e0ffff "
    "lightgoldenrodyellow#fafad2 lightgray#d3d3d3 lightgreen#90ee90 lightgrey#d3d3d3 "
    "lightpink#ffb6c1 lightsalmon#ffa07a lightseagreen#20b2aa lightskyblue#87cefa "
    "lightslategray#778899 lightslategrey#778899 lightsteelblue#b0c4de lightyellow#ffffe0 "
    "lime#00ff00 limegreen#32cd32 linen#faf0e6 magenta#ff00ff maroon#800000 "
    "mediumaquamarine#66cdaa mediumblue#0000cd mediumorchid#ba55d3 mediumpurple#9370db "
    "mediumseagreen#3cb371 mediumslateblue#7b68ee mediumspringgreen#00fa9a "
    "mediumturquoise#48d1cc mediumvioletred#c71585 midnightblue#191970 mintcream#f5fffa "
    "mistyrose#ffe4e1 moccasin#ffe4b5 navajowhite#ffdead navy#000080 oldlace#fdf5e6 "
    "olive#808000 olivedrab#6b8e23 orange#ffa500 orangered#ff4500 orchid#da70d6 "
    "palegoldenrod#eee8aa palegreen#98fb98 paleturquoise#afeeee palevioletred#db7093 "
    "papayawhip#ffefd5 peachpuff#ffdab9 peru#cd853f pink#ffc0cb plum#dda0dd powderblue#b0e0e6 "
    "purple#800080 rebeccapurple#663399 red#ff0000 rosybrown#bc8f8f royalblue#4169e1 "
    "saddlebrown#8b4513 salmon#fa8072 sandybrown#f4a460 seagreen#2e8b57 seashell#fff5ee "
    "sienna#a0522d silver#c0c0c0 skyblue#87ceeb slateblue#6a5acd slategray#708090 "
    "slategrey#708090 snow#fffafa springgreen#00ff7f steelblue#4682b4 tan#d2b48c teal#008080 "
    "thistle#d8bfd8 tomato#ff6347 turquoise#40e0d0 violet#ee82ee wheat#f5deb3 white#ffffff "
    "whitesmoke#f5f5f5 yellow#ffff00 yellowgreen#9acd32 ";

/// Parses three numbers. If `isCss` is true, they are the arguments of rgb(): each may be a
/// percentage, and a fully opaque alpha may follow.
std::optional<SrgbColor> parseChannels(std::string text, bool isCss) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ',' || c == '/'; }, ' ');
  std::vector<double> values;
  for (const std::string& part : split(text, ' ')) {
    if (part.empty()) continue;
    const bool isPercent = isCss && part.ends_with('%');
    const char* end = part.data() + part.size() - (isPercent ? 1 : 0);
    double value = 0;
    const auto parsed = std::from_chars(part.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
    // rgb() gives its three colour channels out of 255, and its alpha out of 1.
    values.push_back(value / (isPercent ? 100 : isCss && values.size() < 3 ? 255 : 1));
  }
  if (isCss && values.size() == 4 && values[3] == 1) values.pop_back();
  if (values.size() != 3) return std::nullopt;
  const SrgbColor color = {values[0], values[1], values[2]};
  return isCss && *std::max_element(color.begin(), color.end()) > 1 ? std::nullopt
                                                                    : colorOfNumbers(color);
}

}  // namespace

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

std::string formatHexColor(const SrgbColor& color) {
  std::string hex = "#";
  for (const double channel : color) hex += fmt::format("{:02x}", std::lround(channel * 255));
  return hex;
}

std::optional<SrgbColor> parseHexColor(std::string_view text) {
  // Drop an opaque alpha: the last two digits of #rrggbbff, or the last one of #rgbf.
  if ((text.size() == 9 && lowerCase(text).ends_with("ff")) ||
      (text.size() == 5 && lowerCase(text).ends_with('f'))) {
    text.remove_suffix(text.size() / 4);
  }
  if (!text.starts_with('#') || (text.size() != 4 && text.size() != 7)) return std::nullopt;
  const std::size_t digits = text.size() / 3;
  SrgbColor color{};
  for (std::size_t c = 0; c < 3; ++c) {
    const char* first = text.data() + 1 + c * digits;
    unsigned value = 0;
    if (std::from_chars(first, first + digits, value, 16).ptr != first + digits)
      return std::nullopt;
    // Multiplying by 17 repeats a single hexadecimal digit, so that f becomes ff.
    color[c] = (digits == 1 ? value * 17 : value) / 255.0;
  }
  return color;
}

std::optional<SrgbColor> colorOfNumbers(SrgbColor numbers) {
  const bool isBytes = *std::max_element(numbers.begin(), numbers.end()) > 1;
  for (double& value : numbers) {
    if (isBytes && value != std::floor(value)) return std::nullopt;
    value = value / (isBytes ? 255 : 1) + 0.0;  // Adding 0.0 turns -0 into 0.
    if (value != clamp01(value)) return std::nullopt;
  }
  return numbers;
}

std::optional<SrgbColor> parseColor(const std::string& given) {
  const std::string text = lowerCase(trimSpaces(given));
  if (text.ends_with(')') && (text.starts_with("rgb(") || text.starts_with("rgba("))) {
    const std::size_t start = text.find('(') + 1;
    return parseChannels(text.substr(start, text.size() - start - 1), /*isCss=*/true);
  }
  if (text.starts_with('[') && text.ends_with(']'))
    return parseChannels(text.substr(1, text.size() - 2), /*isCss=*/false);
  if (text.find(',') != std::string::npos) return parseChannels(text, /*isCss=*/false);
  std::string name = text;
  std::erase(name, ' ');
  if (const std::size_t at = kNamedColors.find(fmt::format(" {}#", name));
      at != std::string_view::npos)
    return parseHexColor(kNamedColors.substr(at + 1 + name.size(), 7));
  return parseHexColor(text.starts_with('#') ? text : "#" + text);
}

}  // namespace feltbake
