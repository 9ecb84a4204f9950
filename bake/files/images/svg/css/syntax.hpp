// The pieces that CSS and SVG's attributes are written in.
#pragma once

#include <optional>

#include "images/svg/document.hpp"

namespace feltbake::svg {

using Words = std::vector<std::string_view>;
inline constexpr std::string_view kSpaces = " \t\r\n";
inline constexpr std::string_view kSpacesAndCommas = " \t\r\n,";

std::string withoutComments(std::string_view css);

/// The first of `letters` that is outside all quotes and brackets; the text's size if none is.
std::size_t findOutside(std::string_view text, std::string_view letters, std::size_t from = 0);
/// The parts between them, trimmed, and none that is empty.
Words splitOutside(std::string_view text, std::string_view separators = kSpaces);

std::string_view unquoted(std::string_view text);

struct Call {
  std::string name;  ///< in lower case
  std::string_view arguments;
};
/// Takes "name(arguments)" and any commas before it from the front of `text`.
std::optional<Call> takeCall(std::string_view& text);
/// Nothing unless all of `text` is one call.
std::optional<Call> callOf(std::string_view text);

struct Quantity {
  double value = 0;
  std::string unit;  ///< in lower case; may be "%"
};
/// Refuses calc() and its like.
std::optional<Quantity> quantityOf(std::string_view text);
/// Takes numbers from the front of `text`, where "1-2.5.5" is three.
std::vector<double> takeNumbers(std::string_view& text);
/// None unless all of `text` is numbers.
std::vector<double> numbersOf(std::string_view text);

/// In pixels, where 100% is `whole`. Refuses the units that depend on a window.
std::optional<double> lengthOf(std::string_view text, double fontSize, double whole);
/// As a number of pixels or, if it is one, a percentage.
std::optional<std::string> plainLength(std::string_view text, double fontSize);
std::optional<double> degreesOf(std::string_view text);
/// A number, or a percentage of `whole`.
std::optional<double> amountOf(std::string_view text, double whole = 1);

inline std::string formatNumber(double value) {
  return fmt::format("{}", value);
}

}  // namespace feltbake::svg
