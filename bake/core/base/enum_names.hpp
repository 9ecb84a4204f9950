// Converts enums to and from text. Each enum that users can type declares an overload of namesOf(),
// which lists the names of its values in order.
#pragma once

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace feltbake {

template <class Enum>
concept NamedEnum = std::is_enum_v<Enum> && requires(Enum value) {
  namesOf(value);
};

template <NamedEnum Enum>
std::string nameOf(Enum value) {
  return namesOf(value)[static_cast<std::size_t>(value)];
}

/// Returns the value whose name is `name`. Throws if there is none.
template <NamedEnum Enum>
Enum enumNamed(std::string_view name) {
  const Names names = namesOf(Enum{});
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw inputError("\"{}\" is not one of {}", name, join(names));
  return static_cast<Enum>(found - names.begin());
}

template <NamedEnum Enum>
std::vector<Enum> everyValue() {
  std::vector<Enum> values(namesOf(Enum{}).size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<Enum>(i);
  return values;
}

}  // namespace feltbake
