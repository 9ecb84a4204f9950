// Parameters to and from JSON, by type.
#include <cmath>
#include <nlohmann/json.hpp>

#include "config/parameters.hpp"

namespace feltbake {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

Json colorToJson(const SrgbColor& color) {
  std::string hex = "#";
  for (const double channel : color) hex += fmt::format("{:02x}", std::lround(channel * 255));
  return parseHexColor(hex) == color ? Json(hex) : Json(color);
}

std::optional<SrgbColor> colorFromJson(const Json& json) {
  if (json.is_string()) return parseHexColor(json.get<std::string>());
  if (!json.is_array() || json.size() != 3) return std::nullopt;
  SrgbColor color{};
  for (std::size_t c = 0; c < 3; ++c) {
    if (!json[c].is_number() || json[c].get<double>() < 0 || json[c].get<double>() > 1)
      return std::nullopt;
    color[c] = json[c].get<double>() + 0.0;
  }
  return color;
}

bool isAllowedNumber(const Parameter& parameter, const Json& json, bool isWhole) {
  if (!json.is_number()) return false;
  const double value = json;
  if (parameter.mayBeZero && value == 0) return true;
  if (isWhole && std::fmod(value, parameter.isWidth ? 2 : 1) != 0) return false;
  return value >= parameter.low && value <= parameter.high;
}

}  // namespace

std::string describeAllowed(const Parameter& p) {
  const auto range = [&](const char* kind) {
    return fmt::format("{}{} from {} to {}", p.mayBeZero ? "0, or " : "", kind, p.low, p.high);
  };
  return std::visit(
      Overloaded{
          [&](double*) { return range("a number"); },
          [&](Choice) { return "one of " + join(p.choices); },
          [](SrgbColor*) { return std::string("\"#rrggbb\" or three sRGB numbers from 0 to 1"); },
          [](ImagePath*) { return std::string("an image's path"); },
          [&](auto*) { return range(p.isWidth ? "an even number" : "a whole number"); },
      },
      p.value);
}

Json valueOf(const Parameter& parameter) {
  return std::visit(Overloaded{
                        [](SrgbColor* color) { return colorToJson(*color); },
                        [](ImagePath* image) { return Json(image->path); },
                        [&](Choice choice) { return Json(parameter.choices[*choice.index]); },
                        [](auto* value) { return Json(*value); },
                    },
                    parameter.value);
}

bool assignValue(const Parameter& parameter, const Json& json) {
  return std::visit(
      Overloaded{
          [&](Choice choice) {
            const Names& names = parameter.choices;
            if (!json.is_string() || !contains(names, json.get<std::string>())) return false;
            *choice.index = static_cast<std::uint8_t>(
                std::find(names.begin(), names.end(), json.get<std::string>()) - names.begin());
            return true;
          },
          [&](SrgbColor* value) {
            const std::optional<SrgbColor> color = colorFromJson(json);
            if (color) *value = *color;
            return color.has_value();
          },
          [&](ImagePath* value) {
            if (!json.is_string() && !json.is_null()) return false;
            value->path = json.is_null() ? "" : json.get<std::string>();
            return true;
          },
          [&]<class Number>(Number* value) {
            if (!isAllowedNumber(parameter, json, std::is_integral_v<Number>)) return false;
            *value = static_cast<Number>(json.get<double>() + 0.0);  // the sum turns -0 into 0
            return true;
          },
      },
      parameter.value);
}

}  // namespace feltbake
