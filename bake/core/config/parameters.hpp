// The one table of config keys. Parsing, ranges, help, the schema and the reference come from it.
#pragma once

#include <variant>

#include "base/json.hpp"
#include "config/config.hpp"

namespace feltbake {

/// An enum, as its place among Parameter::choices.
struct Choice {
  std::uint8_t* index;
};

struct Parameter {
  std::string key;
  /// Three numbers are a colour, unless they have a range: then they are a direction.
  std::variant<double*, int*, std::uint32_t*, Choice, SrgbColor*, ImagePath*,
               std::optional<SrgbColor>*, std::string*, bool*, Names*>
      value;
  std::string help;
  double low = 0;
  double high = 0;
  Names choices = {};  ///< for a Choice
  /// A width in texels: even, and 0 is allowed too if `mayBeZero`.
  bool isWidth = false;
  bool mayBeZero = false;

  [[nodiscard]] bool isColor() const {
    return std::holds_alternative<std::optional<SrgbColor>*>(value) ||
           (std::holds_alternative<SrgbColor*>(value) && low == high);
  }
};

template <NamedEnum Enum>
Parameter choice(std::string key, Enum& value, std::string help) {
  static_assert(sizeof(Enum) == 1);
  return {std::move(key), Choice{reinterpret_cast<std::uint8_t*>(&value)}, std::move(help), 0, 0,
          namesOf(value)};
}

/// The keys of `config`, bound to its fields. `decals` is a list, whose items have their own.
std::vector<Parameter> parametersOf(Config& config);
std::vector<Parameter> parametersOf(Decal& decal);

/// Every image or font that `config` may name, set or not.
std::vector<ImagePath*> imagesOf(Config& config);

/// What the key takes, in words: "a number from 0 to 1".
std::string describeAllowed(const Parameter& parameter);

Json valueOf(const Parameter& parameter);

/// False, and no change, if `json` is not allowed. An image's path is stored as given.
bool assignValue(const Parameter& parameter, const Json& json);

/// The value of `text` as it is typed on a command line: JSON, or else what the key's type makes
/// of the bare text, such as `.5`, `yes` or `a,b`.
Json typedValue(const Parameter& parameter, const std::string& text);

}  // namespace feltbake
