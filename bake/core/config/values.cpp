// Converts each type of parameter to and from JSON. SrgbColor is three doubles, and also stores a
// direction vector; Parameter::isColor() tells the two apart. `Names` is a list of strings.
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "config/parameters.hpp"

namespace feltbake {
namespace {

/// Combines lambdas into one visitor for std::visit.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// Returns "#rrggbb" if that is exact, and otherwise three numbers.
Json colorToJson(const SrgbColor& color) {
  const std::string hex = formatHexColor(color);
  return parseHexColor(hex) == color ? Json(hex) : Json(color);
}

std::optional<SrgbColor> tripleOf(const Json& json) {
  const bool isTriple = json.is_array() && json.size() == 3 && json[0].is_number() &&
                        json[1].is_number() && json[2].is_number();
  return isTriple ? std::optional(json.get<SrgbColor>()) : std::nullopt;
}

std::optional<SrgbColor> colorFromJson(const Json& json) {
  if (json.is_string()) {
    const std::string text = json;
    // A short number such as "255" is more likely a grey level than the colour #225555.
    const bool isNumber = text.find_first_not_of("0123456789") == std::string::npos;
    return isNumber && text.size() < 6 ? std::nullopt : parseColor(text);
  }
  const std::optional<SrgbColor> numbers = tripleOf(json);
  return numbers ? colorOfNumbers(*numbers) : std::nullopt;
}

/// Parses a number, including forms that JSON does not allow: ".5", "5.", "+5" and "007". Returns
/// the text as a JSON string if it is not a number.
Json typedNumber(const std::string& typed) {
  std::string_view text = trimSpaces(typed);
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool isNumber = parsed.ec == std::errc() && parsed.ptr == text.data() + text.size();
  return isNumber && std::isfinite(value) ? Json(value) : Json(typed);
}

constexpr const char* kColorForms =
    R"(an opaque sRGB colour: "#rrggbb", a CSS name, or three numbers from 0 to 1 or to 255)";
constexpr std::size_t kMaxTextBytes = 4096;

bool isAllowedNumber(const Parameter& parameter, const Json& json, bool isWhole) {
  if (!json.is_number()) return false;
  const double value = json;
  if (parameter.mayBeZero && value == 0) return true;
  if (isWhole && std::fmod(value, parameter.isTextureWidth ? 2 : 1) != 0) return false;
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
          [&](SrgbColor*) { return p.isColor() ? kColorForms : range("three numbers"); },
          [](std::optional<SrgbColor>*) { return fmt::format("null, or {}", kColorForms); },
          [&](ImagePath*) {
            // The suffix matches both "image" and "colorImage".
            return std::string(p.key.ends_with("mage") ? "an image's path" : "a file's path");
          },
          [](std::string*) { return fmt::format("text of up to {} bytes", kMaxTextBytes); },
          [](bool*) { return std::string("true or false"); },
          [](Names*) { return std::string("a list of names"); },
          [&](auto*) { return range(p.isTextureWidth ? "an even number" : "a whole number"); },
      },
      p.value);
}

Json valueOf(const Parameter& parameter) {
  return std::visit(
      Overloaded{
          [&](SrgbColor* v) { return parameter.isColor() ? colorToJson(*v) : Json(*v); },
          [](std::optional<SrgbColor>* v) { return *v ? colorToJson(**v) : Json(); },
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
            const auto found =
                std::find_if(names.begin(), names.end(), [&](const std::string& name) {
                  return json.is_string() && lowerCase(name) == lowerCase(json.get<std::string>());
                });
            if (found != names.end())
              *choice.index = static_cast<std::uint8_t>(found - names.begin());
            return found != names.end();
          },
          [&](SrgbColor* value) {
            const std::optional<SrgbColor> three =
                parameter.isColor() ? colorFromJson(json) : tripleOf(json);
            const auto fits = [&](const Json& number) {
              return isAllowedNumber(parameter, number, /*isWhole=*/false);
            };
            if (!three || !(parameter.isColor() || std::all_of(json.begin(), json.end(), fits)))
              return false;
            *value = *three;
            return true;
          },
          [&](std::optional<SrgbColor>* value) {
            const std::optional<SrgbColor> color = colorFromJson(json);
            const bool isNone = json.is_null() || (json.is_string() &&
                                                   contains({"", "none"}, json.get<std::string>()));
            if (!color && !isNone) return false;
            *value = color;
            return true;
          },
          [&](std::string* value) {
            if (!json.is_string() || json.get_ref<const std::string&>().size() > kMaxTextBytes)
              return false;
            *value = json;
            return true;
          },
          [&](bool* value) {
            if (json.is_boolean()) *value = json;
            return json.is_boolean();
          },
          [&](Names* value) {
            const auto isName = [](const Json& item) { return item.is_string(); };
            const Json list = json.is_string() ? Json::array({json}) : json;
            if (!list.is_array() || !std::all_of(list.begin(), list.end(), isName)) return false;
            *value = list.get<Names>();
            return true;
          },
          [&](ImagePath* value) {
            if (!json.is_string() && !json.is_null()) return false;
            value->path = json.is_null() ? "" : json.get<std::string>();
            return true;
          },
          [&]<class Number>(Number* value) {
            if (!isAllowedNumber(parameter, json, std::is_integral_v<Number>)) return false;
            // Adding 0.0 turns -0 into 0.
            *value = static_cast<Number>(json.get<double>() + 0.0);
            return true;
          },
      },
      parameter.value);
}

Json parseCommandLineValue(const Parameter& parameter, const std::string& text) {
  const bool isJson = Json::accept(text);
  if (isJson && trimSpaces(text).starts_with('"')) return Json::parse(text);
  const Json json = isJson ? Json::parse(text) : Json(text);
  const bool isList = text.starts_with('[');
  const auto textOrNull = [&] { return json.is_null() ? json : Json(text); };
  return std::visit(Overloaded{
                        [&](Choice) { return Json(text); },
                        [&](ImagePath*) { return textOrNull(); },
                        [&](std::optional<SrgbColor>*) { return textOrNull(); },
                        [&](SrgbColor*) {
                          if (parameter.isColor()) return Json(text);
                          Json numbers = Json::array();
                          for (const std::string& part :
                               split(isList ? text.substr(1, text.rfind(']') - 1) : text, ','))
                            numbers.push_back(typedNumber(part));
                          return numbers;
                        },
                        [&](std::string*) {
                          // Accept \n for a line break, which is hard to type in a shell.
                          std::string lines;
                          for (std::size_t i = 0; i < text.size(); ++i) {
                            const bool isBreak = text.compare(i, 2, "\\n") == 0;
                            lines += isBreak ? '\n' : text[i];
                            i += isBreak ? 1 : 0;
                          }
                          return Json(lines);
                        },
                        [&](bool*) {
                          const std::string word = lowerCase(text);
                          if (contains({"true", "yes", "on", "1"}, word)) return Json(true);
                          return contains({"false", "no", "off", "0"}, word) ? Json(false) : json;
                        },
                        [&](Names*) {
                          return isList ? parseJson(asBytes(text))
                                        : Json(text.empty() ? Names() : split(text, ','));
                        },
                        [&](auto*) { return isJson ? json : typedNumber(text); },
                    },
                    parameter.value);
}

}  // namespace feltbake
