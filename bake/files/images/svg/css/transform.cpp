// Parses SVG and CSS transforms into 2D affine matrices. Lengths and `fontSize` are in CSS pixels.
#include "images/svg/css/transform.hpp"

#include "base/portable_math.hpp"

namespace feltbake::svg {
namespace {

/// Returns the transform that SVG writes as matrix(a b c d e f).
Transform matrixOf(double a, double b, double c, double d, double e = 0, double f = 0) {
  Transform transform = Transform::Identity();
  transform.affine() << a, c, e, b, d, f;
  return transform;
}

Transform translation(double x, double y) {
  return matrixOf(1, 0, 0, 1, x, y);
}

double tangent(double degrees) {
  const auto [sin, cos] = portable::sinCos(std::fmod(degrees, 360) * kRadiansPerDegree);
  return sin / cos;
}

/// Returns the matrix of one transform function, or nullopt if it is invalid. `name` is in lower
/// case, and the arguments `v` are in pixels and degrees.
std::optional<Transform> functionMatrix(const std::string& name, const std::vector<double>& v) {
  const auto matches = [&](std::string_view names, std::size_t minArguments,
                           std::size_t maxArguments) {
    return isOneOf(name, names) && v.size() >= minArguments && v.size() <= maxArguments;
  };
  // This is the second argument, which defaults to 0.
  const double second = v.size() > 1 ? v[1] : 0;
  if (matches("matrix", 6, 6)) return matrixOf(v[0], v[1], v[2], v[3], v[4], v[5]);
  if (matches("translate translatex", 1, 2) || matches("translate3d", 3, 3))
    return translation(v[0], second);
  if (matches("translatey", 1, 1)) return translation(0, v[0]);
  if (matches("translatez scalez", 1, 1)) return translation(0, 0);
  if (matches("scale", 1, 2) || matches("scale3d", 3, 3))
    return matrixOf(v[0], 0, 0, v.size() > 1 ? v[1] : v[0]);
  if (matches("scalex", 1, 1)) return matrixOf(v[0], 0, 0, 1);
  if (matches("scaley", 1, 1)) return matrixOf(1, 0, 0, v[0]);
  if (matches("skew", 1, 2) || matches("skewx", 1, 1))
    return matrixOf(1, tangent(second), tangent(v[0]), 1);
  if (matches("skewy", 1, 1)) return matrixOf(1, tangent(v[0]), 0, 1);
  if (matches("rotate rotatez", 1, 1) || matches("rotate", 3, 3)) {
    const auto [sin, cos] = portable::sinCos(std::fmod(v[0], 360) * kRadiansPerDegree);
    const double y = v.size() > 2 ? v[2] : 0;
    return translation(second, y) * matrixOf(cos, sin, -sin, cos) * translation(-second, -y);
  }
  if (isOneOf(name, "matrix3d rotate3d rotatex rotatey perspective"))
    throw unsupported(fmt::format("the 3D transform {}()", name));
  return std::nullopt;
}

/// Parses the arguments of a CSS transform function, which need units, unlike those in the
/// `transform` attribute. Returns an empty vector if any is invalid.
std::vector<double> cssArguments(const Call& call, const Box& box, double fontSize) {
  std::vector<double> values;
  const bool isLength = call.name.starts_with("translate");
  const bool isAngle = call.name.starts_with("rotate") || call.name.starts_with("skew");
  for (const std::string_view word : splitTopLevel(call.arguments, kSpacesAndCommas)) {
    const double percentBase = values.empty() && call.name != "translatey" ? box.width : box.height;
    const auto value = isLength  ? parseLength(word, fontSize, percentBase)
                       : isAngle ? parseDegrees(word)
                                 : parseNumberOrPercent(word);
    const bool lacksUnit = (isLength || isAngle) && !parseNumberList(word).empty();
    if (!value || (lacksUnit && *value != 0 && call.name != "rotate3d")) return {};
    values.push_back(*value);
  }
  return values;
}

/// Returns the product of a list of transform functions, or nullopt if any is invalid.
template <class Arguments>
std::optional<Transform> parseTransformList(std::string_view text, const Arguments& argumentsOf) {
  Transform product = Transform::Identity();
  for (text = trimSpaces(text); !text.empty() && text != "none";) {
    const std::optional<Call> call = takeCall(text);
    const auto next = call ? functionMatrix(call->name, argumentsOf(*call)) : std::nullopt;
    if (!next) return std::nullopt;
    product = product * *next;
  }
  return product;
}

std::optional<Transform> parseCssTransform(std::string_view text, const Box& box, double fontSize) {
  return parseTransformList(text,
                            [&](const Call& call) { return cssArguments(call, box, fontSize); });
}

/// Returns the point that a `transform-origin` value refers to within `box`.
Eigen::Vector2d originOf(std::string_view text, const Box& box, double fontSize) {
  Words words = splitTopLevel(text);
  words.resize(2, "center");
  if (isOneOf(words[0], "top bottom") || isOneOf(words[1], "left right"))
    std::swap(words[0], words[1]);
  const auto resolve = [&](std::string_view word, double percentBase) {
    if (isOneOf(word, "center right bottom"))
      return word == "center" ? percentBase / 2 : percentBase;
    return parseLength(word, fontSize, percentBase).value_or(0);
  };
  return {box.x + resolve(words[0], box.width), box.y + resolve(words[1], box.height)};
}

}  // namespace

bool isCssTransform(std::string_view text) {
  return parseCssTransform(text, {}, kDefaultFontSize).has_value();
}

Transform transformOf(std::string_view attribute, const Style& style,
                      const std::function<Box(std::string_view)>& boxOf,
                      std::string_view defaultOrigin) {
  std::string css;
  // CSS applies these three properties before `transform`. Style::has() means that a property
  // differs from its initial value.
  for (const char* name : {"translate", "rotate", "scale"}) {
    if (!style.has(name)) continue;
    const std::string call = fmt::format("{}({})", name, style.get(name));
    if (!isCssTransform(call)) throw unsupported(fmt::format("{}: {}", name, style.get(name)));
    css += call;
  }
  if (style.has("transform")) attribute = "";
  if (style.get("transform") != "none") css += style.get("transform");
  Transform identity = Transform::Identity();
  if (css.empty() && attribute.empty()) return identity;
  const Box box = boxOf(style.get("transform-box"));
  const Eigen::Vector2d origin =
      originOf(style.has("transform-origin") ? style.get("transform-origin") : defaultOrigin, box,
               style.fontSize());
  const auto attributeTransform = parseTransformList(attribute, [](const Call& call) {
    // A trailing comma makes the function invalid.
    return parseNumberList(trimSpaces(call.arguments).ends_with(',') ? "" : call.arguments);
  });
  return translation(origin.x(), origin.y()) *
         parseCssTransform(css, box, style.fontSize()).value_or(identity) *
         attributeTransform.value_or(identity) * translation(-origin.x(), -origin.y());
}

Transform fitViewBox(const Box& viewBox, const Box& viewport,
                     std::string_view preserveAspectRatio) {
  const auto hasKeyword = [&](std::string_view word) {
    return preserveAspectRatio.find(word) != std::string_view::npos;
  };
  // `x` and `y` are the scale factors along the two axes.
  double x = viewport.width / viewBox.width;
  double y = viewport.height / viewBox.height;
  if (!hasKeyword("none")) x = y = hasKeyword("slice") ? std::max(x, y) : std::min(x, y);
  const double alignX = hasKeyword("xMin") ? 0 : hasKeyword("xMax") ? 1 : 0.5;
  const double alignY = hasKeyword("YMin") ? 0 : hasKeyword("YMax") ? 1 : 0.5;
  return matrixOf(x, 0, 0, y,
                  viewport.x - viewBox.x * x + alignX * (viewport.width - viewBox.width * x),
                  viewport.y - viewBox.y * y + alignY * (viewport.height - viewBox.height * y));
}

std::string formatTransform(const Transform& t) {
  return fmt::format("matrix({} {} {} {} {} {})", t(0, 0), t(1, 0), t(0, 1), t(1, 1), t(0, 2),
                     t(1, 2));
}

}  // namespace feltbake::svg
