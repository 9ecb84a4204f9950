// The table of config keys, which drives parsing, validation, help, the schema and the reference.
#pragma once

#include <variant>

#include "base/json.hpp"
#include "config/config.hpp"

namespace feltbake {

/// Points to an enum, whose value is an index into Parameter::choices.
struct Choice {
  std::uint8_t* index;
};

/// One config key, bound to the field that stores its value.
struct Parameter {
  std::string key;
  /// The field. An SrgbColor* that has a range (`low` differs from `high`) is a direction vector.
  std::variant<double*, int*, std::uint32_t*, Choice, SrgbColor*, ImagePath*,
               std::optional<SrgbColor>*, std::string*, bool*, Names*>
      value;
  std::string help;
  double low = 0;      ///< The minimum allowed value.
  double high = 0;     ///< The maximum allowed value.
  Names choices = {};  ///< The names of a Choice's values.
  /// Whether the value is a width in texels, which must be even.
  bool isTextureWidth = false;
  bool mayBeZero = false;  ///< Whether 0 is allowed even though it is outside the range.

  [[nodiscard]] bool isColor() const {
    return std::holds_alternative<std::optional<SrgbColor>*>(value) ||
           (std::holds_alternative<SrgbColor*>(value) && low == high);
  }
};

/// Returns the parameter for an enum field, whose allowed values are the enum's names.
template <NamedEnum Enum>
Parameter choice(std::string key, Enum& value, std::string help) {
  static_assert(sizeof(Enum) == 1);
  return {std::move(key), Choice{reinterpret_cast<std::uint8_t*>(&value)}, std::move(help), 0, 0,
          namesOf(value)};
}

/// Returns the keys, bound to the argument's fields. A config's table leaves out `decals`, because
/// each decal has a table of its own.
std::vector<Parameter> parametersOf(Config& config);
std::vector<Parameter> parametersOf(Decal& decal);

/// Returns every field of `config` that can name an image or a font, including the empty ones.
std::vector<ImagePath*> imagesOf(Config& config);

/// Describes the allowed values in words, such as "a number from 0 to 1".
std::string describeAllowed(const Parameter& parameter);

/// Returns the current value of the parameter's field.
Json valueOf(const Parameter& parameter);

/// Stores `json` in the parameter's field. Returns false, and changes nothing, if the value is not
/// allowed. An image's path is stored as given.
bool assignValue(const Parameter& parameter, const Json& json);

/// Parses a value that was typed on a command line. The text is either JSON, or a looser form that
/// depends on the key's type, such as `.5`, `yes` or `a,b`.
Json parseCommandLineValue(const Parameter& parameter, const std::string& text);

}  // namespace feltbake
