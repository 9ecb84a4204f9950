// The formulas come from CSS Color 4, except those for Oklab, which are Björn Ottosson's. Converts
// CSS Color 4 colours to the sRGB forms that librsvg, the library that draws the SVG, supports.
#include "images/svg/css/color.hpp"

#include <cmath>

#include "base/color.hpp"
#include "base/portable_math.hpp"
#include "images/color_converter.hpp"

namespace feltbake::svg {
namespace {

using Triple = std::array<double, 3>;

/// Clamps a linear colour to [0, 1] and encodes it as sRGB.
Triple encodeSrgb(Triple linear) {
  for (double& value : linear) value = srgbFromLinear(clamp01(value));
  return linear;
}

/// Converts a colour to sRGB, by treating `samples` as one pixel of a linear image in the colour
/// space that `header` describes.
Triple convert(ImageHeader header, const Triple& samples) {
  header.width = 1;
  header.channels = 3;
  header.gamma = 1;
  std::array<float, 3> in{};
  for (int c = 0; c < 3; ++c) in[c] = static_cast<float>(std::clamp(samples[c], -1e3, 1e3));
  std::array<float, 4> out{};
  ColorConverter(header, ImageUse::color).convert(in, out);
  return encodeSrgb({out[0], out[1], out[2]});
}

Triple fromHsl(double degrees, double saturation, double lightness) {
  Triple color{};
  for (int c = 0; c < 3; ++c) {
    // This is CSS's k = (n + hue / 30) mod 12, where n is 0, 8 and 4 for red, green and blue.
    const double k = std::fmod(24 - 4 * c + degrees / 30, 12);
    color[c] = lightness - saturation * std::min(lightness, 1 - lightness) *
                               std::clamp(std::min(k - 3, 9 - k), -1.0, 1.0);
  }
  return color;
}

Triple fromHwb(double degrees, double white, double black) {
  const double total = std::max(white + black, 1.0);
  Triple color = fromHsl(degrees, 1, 0.5);
  for (double& value : color) value = value * (1 - (white + black) / total) + white / total;
  return color;
}

Triple fromLab(double lightness, double a, double b) {
  ImageHeader lab;
  lab.model = ColorModel::lab;
  // ColorConverter takes L, a and b scaled to the range 0 to 1.
  return convert(lab, {clamp01(lightness / 100), (a + 128) / 255, (b + 128) / 255});
}

Triple fromOklab(double lightness, double a, double b) {
  const auto cube = [&](double chromaTerm) {
    const double root = clamp01(lightness) + chromaTerm;
    return root * root * root;
  };
  const double l = cube(0.3963377774 * a + 0.2158037573 * b);
  const double m = cube(-0.1055613458 * a - 0.0638541728 * b);
  const double s = cube(-0.0894841775 * a - 1.2914855480 * b);
  return encodeSrgb({4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
                     -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
                     -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s});
}

/// Converts the arguments of color(), in the predefined colour space `name`, to sRGB.
Triple fromSpace(const std::string& name, Triple samples) {
  struct Space {
    std::string_view names;
    double (*decode)(double);
    Primaries primaries;
  };
  constexpr auto kLinear = [](double v) { return v; };
  constexpr auto kSrgb = [](double v) { return linearFromSrgb(v); };
  constexpr auto kBt2020Curve = [](double v) {
    return v < 0.08124 ? v / 4.5 : portable::pow((v + 0.0993) / 1.0993, 1 / 0.45);
  };
  static const Space kColorSpaces[] = {
      {"srgb", kSrgb, kBt709},
      {"srgb-linear", kLinear, kBt709},
      {"display-p3", kSrgb, kDisplayP3},
      {"rec2020", kBt2020Curve, kBt2020},
      {"a98-rgb",
       [](double v) { return portable::pow(v, 563.0 / 256); },
       {{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}, kD65}},
      {"prophoto-rgb",
       [](double v) { return v < 1.0 / 32 ? v / 16 : portable::pow(v, 1.8); },
       {{0.734699, 0.265301}, {0.159597, 0.840403}, {0.036598, 0.000105}, kD50}},
      {"xyz xyz-d65", kLinear, {{1, 0}, {0, 1}, {0, 0}, {1.0 / 3, 1.0 / 3}}}};
  for (const Space& space : kColorSpaces) {
    if (!isOneOf(name, space.names)) continue;
    for (double& value : samples) value = std::copysign(space.decode(std::abs(value)), value);
    ImageHeader header;
    header.primaries = space.primaries;
    return convert(header, samples);
  }
  throw unsupported(fmt::format("color({})", name));
}

/// Marks an argument that is a hue angle, and so has no percentage.
constexpr double kHue = 0;
/// The value that 100% stands for in each argument of each colour function.
constexpr std::pair<std::string_view, Triple> kPercentRanges[] = {
    {"rgb rgba", {255, 255, 255}}, {"hsl hsla hwb", {kHue, 100, 100}}, {"lab", {100, 125, 125}},
    {"lch", {100, 150, kHue}},     {"oklab", {1, 0.4, 0.4}},           {"oklch", {1, 0.4, kHue}},
    {"color", {1, 1, 1}}};

/// Converts the arguments `v` of the colour function `name` to sRGB. `space` is the first word of
/// color(), and is ignored for any other function.
Triple fromFunction(const std::string& name, const std::string& space, Triple v) {
  if (name == "color") return fromSpace(space, v);
  if (name.starts_with("rgb")) return {v[0] / 255, v[1] / 255, v[2] / 255};
  if (name.starts_with('h'))
    return (name == "hwb" ? fromHwb : fromHsl)(v[0], clamp01(v[1] / 100), clamp01(v[2] / 100));
  if (name.ends_with("lch")) {
    const auto [sin, cos] = portable::sinCos(v[2] * kRadiansPerDegree);
    v = {v[0], std::max(v[1], 0.0) * cos, std::max(v[1], 0.0) * sin};
  }
  return (name.starts_with("ok") ? fromOklab : fromLab)(v[0], v[1], v[2]);
}

/// Formats a colour for librsvg. A modern colour gets the space-separated syntax, which is how
/// isModernColor() recognises it.
std::string formatColor(const Triple& color, double alpha, bool isModern) {
  const auto byteOf = [&](int c) { return std::lround(clamp01(color[c]) * 255); };
  return fmt::format(fmt::runtime(isModern ? "rgb({} {} {} / {})" : "rgba({},{},{},{})"), byteOf(0),
                     byteOf(1), byteOf(2), clamp01(alpha));
}

/// Returns the Oklab lightness, a, b and alpha of a result of normaliseColor().
std::array<double, 4> oklabOf(const std::string& normalised) {
  std::array<double, 4> rgba = {0, 0, 0, 0};
  if (const std::optional<Call> call = parseCall(normalised)) {
    const Words words = splitTopLevel(call->arguments, " ,/");
    for (int c = 0; c < 4; ++c)
      rgba[c] = parseNumberOrPercent(words.at(c)).value_or(0) / (c < 3 ? 255 : 1);
    // Hexadecimal colours with alpha are "#rgba" and "#rrggbbaa", which have 5 and 9 characters.
  } else if (const bool hasAlpha = normalised[0] == '#' && normalised.size() % 4 == 1;
             const auto color = parseColor(normalised.substr(
                 0, normalised.size() - (hasAlpha ? normalised.size() / 4 : 0)))) {
    const std::size_t digits = normalised.size() / 4;
    const double alpha =
        hasAlpha ? std::stoi(normalised.substr(normalised.size() - digits), nullptr, 16) /
                       (digits == 1 ? 15.0 : 255.0)
                 : 1;
    rgba = {(*color)[0], (*color)[1], (*color)[2], alpha};
  }
  const auto coneResponse = [&](double red, double green, double blue) {
    return portable::pow(red * linearFromSrgb(rgba[0]) + green * linearFromSrgb(rgba[1]) +
                             blue * linearFromSrgb(rgba[2]),
                         1.0 / 3);
  };
  const double l = coneResponse(0.4122214708, 0.5363325363, 0.0514459929);
  const double m = coneResponse(0.2119034982, 0.6806995451, 0.1073969566);
  const double s = coneResponse(0.0883024619, 0.2817188376, 0.6299787005);
  return {0.2104542553 * l + 0.7936177850 * m - 0.0040720468 * s,
          1.9779984951 * l - 2.4285922050 * m + 0.4505937099 * s,
          0.0259040371 * l + 0.7827717662 * m - 0.8086757660 * s, rgba[3]};
}

std::optional<std::string> normaliseColorFunction(const Call& call, const Triple& ranges) {
  Words words = splitTopLevel(call.arguments, " \t\r\n,/");
  if (words.empty()) return std::nullopt;
  const std::string first(words[0]);
  if (first == "from") throw unsupported(fmt::format("a relative colour, {}(from)", call.name));
  if (call.name == "color") words.erase(words.begin());
  if (words.size() == 3) words.emplace_back("1");
  if (words.size() != 4) return std::nullopt;
  std::array<double, 4> values{};
  for (int i = 0; i < 4; ++i) {
    const double range = i < 3 ? ranges[i] : 1;
    const auto value = words[i] == "none" ? 0.0
                       : range == kHue    ? parseDegrees(words[i])
                                          : parseNumberOrPercent(words[i], range);
    if (!value) return std::nullopt;
    values[i] = *value;
  }
  const Triple color = fromFunction(call.name, first, {values[0], values[1], values[2]});
  const bool isModern = !isOneOf(call.name, "rgb rgba hsl hsla hwb");
  return formatColor(color, values[3], isModern);
}

/// Normalises a hexadecimal colour or a colour keyword.
std::optional<std::string> normaliseColorWord(const std::string& word) {
  if (word.starts_with('#')) {
    const bool isHex = word.find_first_not_of("0123456789abcdef", 1) == std::string::npos;
    const std::size_t digits = word.size() - 1;
    if (isHex && (digits == 3 || digits == 4 || digits == 6 || digits == 8)) return word;
    return std::nullopt;
  }
  if (isOneOf(word, "currentcolor transparent")) return word;
  if (isOneOf(word, "canvastext windowtext buttontext fieldtext")) return "black";
  if (isOneOf(word, "canvas window field")) return "white";
  if (isOneOf(word,
              "accentcolor accentcolortext activetext buttonborder buttonface graytext highlight "
              "highlighttext linktext mark marktext selecteditem selecteditemtext visitedtext"))
    throw unsupported("the system colour " + word);
  const bool isLetters = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  // parseColor() knows the CSS names, but also takes hexadecimal without a #, such as "fade".
  if (isLetters && !parseHexColor("#" + word) && parseColor(word)) return word;
  return std::nullopt;
}

}  // namespace

std::optional<std::string> normaliseColor(std::string_view text) {
  const std::string lower = lowerCase(trimSpaces(text));
  std::string_view color = lower;
  // light-dark(A, B) gives A, because the image is drawn for a light colour scheme.
  if (const auto schemes = parseCall(color); schemes && schemes->name == "light-dark")
    color = trimSpaces(schemes->arguments.substr(0, findTopLevel(schemes->arguments, ",")));
  const std::optional<Call> call = parseCall(color);
  if (!call) return normaliseColorWord(std::string(color));
  for (const auto& [names, ranges] : kPercentRanges) {
    if (isOneOf(call->name, names)) return normaliseColorFunction(*call, ranges);
  }
  if (isOneOf(call->name, "color-mix contrast-color device-cmyk light-dark env attr if"))
    throw unsupported(call->name + "()");
  return std::nullopt;
}

bool isModernColor(const std::string& normalised) {
  return normalised.starts_with("rgb(");
}

std::string mixInOklab(const std::string& from, const std::string& to, double fraction) {
  std::array<double, 4> mixed = oklabOf(from);
  const std::array<double, 4> end = oklabOf(to);
  for (int c = 0; c < 4; ++c) mixed[c] = mix(mixed[c], end[c], fraction);
  return formatColor(fromOklab(mixed[0], mixed[1], mixed[2]), mixed[3], /*isModern=*/true);
}

}  // namespace feltbake::svg
