// Validates SVG attributes and rewrites them in a form that librsvg, the library that draws the
// SVG, reads correctly. `from` is an element of the user's file, and `to` is its rewritten copy.
#include "images/svg/attributes.hpp"

#include <fmt/ranges.h>

namespace feltbake::svg {
namespace {

/// The syntax of an attribute's value. A `size` is a length that must not be negative.
enum class AttributeType {
  length,
  size,
  number,
  numbers,
  points,
  path,
  viewBox,
  alignment,
  angle,
  keyword
};

struct Attribute {
  AttributeType type;
  std::string_view keywords = {};  ///< The keywords that are valid too, separated by spaces.
};

/// Returns the syntax of the attribute `name`, or null if that attribute is not copied.
const Attribute* findAttribute(std::string_view name) {
  static const auto kAttributes = [] {
    const std::pair<std::string_view, Attribute> rows[] = {
        {"x y x1 y1 x2 y2 cx cy fx fy refX refY", {AttributeType::length}},
        {"width height r rx ry fr markerWidth markerHeight", {AttributeType::size}},
        {"offset z dx dy k1 k2 k3 k4 scale seed numOctaves slope intercept amplitude exponent "
         "divisor bias targetX targetY surfaceScale diffuseConstant specularConstant "
         "specularExponent azimuth elevation pointsAtX pointsAtY pointsAtZ limitingConeAngle",
         {AttributeType::number}},
        {"stdDeviation radius baseFrequency order kernelMatrix values tableValues",
         {AttributeType::numbers}},
        {"points", {AttributeType::points}},
        {"d", {AttributeType::path}},
        {"viewBox", {AttributeType::viewBox}},
        {"preserveAspectRatio", {AttributeType::alignment}},
        {"orient", {AttributeType::angle, "auto auto-start-reverse"}},
        {"gradientUnits patternUnits patternContentUnits clipPathUnits maskUnits maskContentUnits "
         "filterUnits primitiveUnits",
         {AttributeType::keyword, "userSpaceOnUse objectBoundingBox"}},
        {"markerUnits", {AttributeType::keyword, "userSpaceOnUse strokeWidth"}},
        {"spreadMethod", {AttributeType::keyword, "pad reflect repeat"}},
        {"mode",
         {AttributeType::keyword,
          "multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light "
          "difference exclusion hue saturation color luminosity"}},
        {"operator",
         {AttributeType::keyword, "over in out atop xor arithmetic lighter erode dilate"}},
        {"type",
         {AttributeType::keyword,
          "matrix saturate hueRotate luminanceToAlpha identity table discrete linear gamma "
          "fractalNoise turbulence"}},
        {"xChannelSelector yChannelSelector", {AttributeType::keyword, "R G B A"}},
        {"edgeMode", {AttributeType::keyword, "duplicate wrap none"}},
        {"stitchTiles", {AttributeType::keyword, "stitch"}},
        {"preserveAlpha", {AttributeType::keyword, "true"}}};
    std::map<std::string_view, Attribute> byName;
    for (const auto& [names, attribute] : rows) {
      for (const std::string_view attributeName : splitTopLevel(names))
        byName.emplace(attributeName, attribute);
    }
    return byName;
  }();
  const auto found = kAttributes.find(name);
  return found == kAttributes.end() ? nullptr : &found->second;
}

std::string formatNumbers(const std::vector<double>& numbers) {
  return fmt::format("{}", fmt::join(numbers, " "));
}

/// Returns a `preserveAspectRatio` value as "ALIGN meet|slice", or an empty string if it is
/// invalid.
std::string normaliseAlignment(std::string_view text) {
  Words words = splitTopLevel(text);
  std::erase(words, "defer");
  words.resize(2, "meet");
  const bool isValid = isOneOf(words[0],
                               "none xMinYMin xMidYMin xMaxYMin xMinYMid xMidYMid xMaxYMid "
                               "xMinYMax xMidYMax xMaxYMax") &&
                       isOneOf(words[1], "meet slice");
  return isValid ? fmt::format("{} {}", words[0], words[1]) : "";
}

/// Returns the value in a form that librsvg reads correctly, or an empty string if it is invalid.
std::string normaliseAttribute(const Attribute& attribute, std::string_view text, double fontSize) {
  if (isOneOf(text, attribute.keywords)) return std::string(text);
  switch (attribute.type) {
    case AttributeType::length:
      return normaliseLength(text, fontSize).value_or("");
    case AttributeType::size:
      return text.starts_with('-') ? "" : normaliseLength(text, fontSize).value_or("");
    case AttributeType::number:
    case AttributeType::angle: {
      const auto number =
          attribute.type == AttributeType::angle ? parseDegrees(text) : parseNumberOrPercent(text);
      return number ? formatNumber(*number) : "";
    }
    case AttributeType::numbers:
      return formatNumbers(parseNumberList(text));
    case AttributeType::points: {
      std::vector<double> numbers = takeNumbers(text);
      numbers.resize(numbers.size() / 2 * 2);
      return formatNumbers(numbers);
    }
    case AttributeType::path:
      return std::string(text);
    case AttributeType::viewBox: {
      const std::vector<double> box = parseNumberList(text);
      return box.size() == 4 && box[2] >= 0 && box[3] >= 0 ? formatNumbers(box) : "";
    }
    case AttributeType::alignment:
      return normaliseAlignment(text);
    default:
      return "";
  }
}

}  // namespace

void copyAttributes(const Element& from, const Style& style, Element& to) {
  // SVG 2 lets CSS set the geometry. Those values are copied first, so that they override the
  // attributes: emplace() never replaces an entry.
  if (isOneOf(from.name, "rect circle ellipse image")) {
    for (const char* name : {"x", "y", "cx", "cy", "r", "rx", "ry", "width", "height"}) {
      if (style.has(name)) to.attributes.emplace(name, style.get(name));
    }
  }
  if (from.name == "path" && style.has("d")) {
    // A Call is a parsed CSS function, here path("...").
    const std::optional<Call> path = parseCall(style.get("d"));
    if (path && path->name != "path") throw unsupported(fmt::format("d: {}()", path->name));
    to.attributes.emplace("d", path ? unquoted(path->arguments) : "");
  }
  for (const auto& [name, text] : from.attributes) {
    const Attribute* attribute = findAttribute(name);
    if (attribute == nullptr) continue;
    std::string value = normaliseAttribute(*attribute, trimSpaces(text), style.fontSize());
    if (!value.empty()) to.attributes.emplace(name, std::move(value));
  }
}

void copyProperties(const Style& style, std::string_view properties, Element& to) {
  for (const std::string_view name : splitTopLevel(properties)) {
    if (style.has(name)) setProperty(to, name, style.get(name));
  }
}

void setProperty(Element& element, std::string_view name, std::string_view value) {
  element.attributes["style"].append(name).append(":").append(value).append(";");
}

std::optional<Box> viewBoxOf(const Element& element) {
  const std::vector<double> v = parseNumberList(element.get("viewBox"));
  if (v.size() != 4 || v[2] <= 0 || v[3] <= 0) return std::nullopt;
  return Box{v[0], v[1], v[2], v[3]};
}

double numericAttribute(const Element& element, std::string_view name, double percentBase,
                        double fallback) {
  return parseNumberOrPercent(element.get(name), percentBase).value_or(fallback);
}

void setTransform(Element& element, const Transform& transform) {
  if (transform.matrix() != Eigen::Matrix3d::Identity())
    element.attributes["transform"] = formatTransform(transform);
}

void setBox(Element& element, const Box& box) {
  element.attributes["x"] = formatNumber(box.x);
  element.attributes["y"] = formatNumber(box.y);
  element.attributes["width"] = formatNumber(box.width);
  element.attributes["height"] = formatNumber(box.height);
}

}  // namespace feltbake::svg
