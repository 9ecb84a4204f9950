#include "images/svg/css/transform.hpp"

#include "base/portable_math.hpp"

namespace feltbake::svg {
namespace {

Transform matrixOf(double a, double b, double c, double d, double e = 0, double f = 0) {
  Transform transform = Transform::Identity();
  transform.affine() << a, c, e, b, d, f;
  return transform;
}

Transform shift(double x, double y) {
  return matrixOf(1, 0, 0, 1, x, y);
}

double tangent(double degrees) {
  const auto [sin, cos] = portable::sinCos(std::fmod(degrees, 360) * kRadiansPerDegree);
  return sin / cos;
}

/// `name` is in lower case, and `v` in pixels and degrees.
std::optional<Transform> functionOf(const std::string& name, const std::vector<double>& v) {
  const auto is = [&](std::string_view names, std::size_t fewest, std::size_t most) {
    return isOneOf(name, names) && v.size() >= fewest && v.size() <= most;
  };
  const double second = v.size() > 1 ? v[1] : 0;
  if (is("matrix", 6, 6)) return matrixOf(v[0], v[1], v[2], v[3], v[4], v[5]);
  if (is("translate translatex", 1, 2) || is("translate3d", 3, 3)) return shift(v[0], second);
  if (is("translatey", 1, 1)) return shift(0, v[0]);
  if (is("translatez scalez", 1, 1)) return shift(0, 0);
  if (is("scale", 1, 2) || is("scale3d", 3, 3))
    return matrixOf(v[0], 0, 0, v.size() > 1 ? v[1] : v[0]);
  if (is("scalex", 1, 1)) return matrixOf(v[0], 0, 0, 1);
  if (is("scaley", 1, 1)) return matrixOf(1, 0, 0, v[0]);
  if (is("skew", 1, 2) || is("skewx", 1, 1)) return matrixOf(1, tangent(second), tangent(v[0]), 1);
  if (is("skewy", 1, 1)) return matrixOf(1, tangent(v[0]), 0, 1);
  if (is("rotate rotatez", 1, 1) || is("rotate", 3, 3)) {
    const auto [sin, cos] = portable::sinCos(std::fmod(v[0], 360) * kRadiansPerDegree);
    const double y = v.size() > 2 ? v[2] : 0;
    return shift(second, y) * matrixOf(cos, sin, -sin, cos) * shift(-second, -y);
  }
  if (isOneOf(name, "matrix3d rotate3d rotatex rotatey perspective"))
    throw unsupported(fmt::format("the 3D transform {}()", name));
  return std::nullopt;
}

/// Unlike the attribute's, these have units. None if one is wrong.
std::vector<double> cssArguments(const Call& call, const Box& box, double fontSize) {
  std::vector<double> values;
  const bool isLength = call.name.starts_with("translate");
  const bool isAngle = call.name.starts_with("rotate") || call.name.starts_with("skew");
  for (const std::string_view word : splitOutside(call.arguments, kSpacesAndCommas)) {
    const double whole = values.empty() && call.name != "translatey" ? box.width : box.height;
    const auto value = isLength  ? lengthOf(word, fontSize, whole)
                       : isAngle ? degreesOf(word)
                                 : amountOf(word);
    const bool lacksUnit = (isLength || isAngle) && !numbersOf(word).empty();
    if (!value || (lacksUnit && *value != 0 && call.name != "rotate3d")) return {};
    values.push_back(*value);
  }
  return values;
}

template <class Arguments>
std::optional<Transform> listOf(std::string_view text, const Arguments& argumentsOf) {
  Transform product = Transform::Identity();
  for (text = trimSpaces(text); !text.empty() && text != "none";) {
    const std::optional<Call> call = takeCall(text);
    const auto next = call ? functionOf(call->name, argumentsOf(*call)) : std::nullopt;
    if (!next) return std::nullopt;
    product = product * *next;
  }
  return product;
}

std::optional<Transform> cssList(std::string_view text, const Box& box, double fontSize) {
  return listOf(text, [&](const Call& call) { return cssArguments(call, box, fontSize); });
}

Eigen::Vector2d originOf(std::string_view text, const Box& box, double fontSize) {
  Words words = splitOutside(text);
  words.resize(2, "center");
  if (isOneOf(words[0], "top bottom") || isOneOf(words[1], "left right"))
    std::swap(words[0], words[1]);
  const auto along = [&](std::string_view word, double whole) {
    if (isOneOf(word, "center right bottom")) return word == "center" ? whole / 2 : whole;
    return lengthOf(word, fontSize, whole).value_or(0);
  };
  return {box.x + along(words[0], box.width), box.y + along(words[1], box.height)};
}

}  // namespace

bool isCssTransform(std::string_view text) {
  return cssList(text, {}, kDefaultFontSize).has_value();
}

Transform transformOf(std::string_view attribute, const Style& style,
                      const std::function<Box(std::string_view)>& boxOf,
                      std::string_view defaultOrigin) {
  std::string css;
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
  const auto own = listOf(attribute, [](const Call& call) {
    return numbersOf(trimSpaces(call.arguments).ends_with(',') ? "" : call.arguments);
  });
  return shift(origin.x(), origin.y()) * cssList(css, box, style.fontSize()).value_or(identity) *
         own.value_or(identity) * shift(-origin.x(), -origin.y());
}

Transform fitViewBox(const Box& viewBox, const Box& viewport,
                     std::string_view preserveAspectRatio) {
  const auto says = [&](std::string_view word) {
    return preserveAspectRatio.find(word) != std::string_view::npos;
  };
  double x = viewport.width / viewBox.width;
  double y = viewport.height / viewBox.height;
  if (!says("none")) x = y = says("slice") ? std::max(x, y) : std::min(x, y);
  const double alongX = says("xMin") ? 0 : says("xMax") ? 1 : 0.5;
  const double alongY = says("YMin") ? 0 : says("YMax") ? 1 : 0.5;
  return matrixOf(x, 0, 0, y,
                  viewport.x - viewBox.x * x + alongX * (viewport.width - viewBox.width * x),
                  viewport.y - viewBox.y * y + alongY * (viewport.height - viewBox.height * y));
}

std::string formatTransform(const Transform& t) {
  return fmt::format("matrix({} {} {} {} {} {})", t(0, 0), t(1, 0), t(0, 1), t(1, 1), t(0, 2),
                     t(1, 2));
}

}  // namespace feltbake::svg
