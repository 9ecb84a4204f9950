// Parses the basic values of CSS and of SVG attributes. A take...() function removes what it has
// parsed from the front of its argument; a parse...() function reads the whole text.
#pragma once

#include <optional>

#include "images/svg/document.hpp"

namespace feltbake::svg {

using Words = std::vector<std::string_view>;
inline constexpr std::string_view kSpaces = " \t\r\n";
inline constexpr std::string_view kSpacesAndCommas = " \t\r\n,";

std::string withoutComments(std::string_view css);

/// Returns the index of the first of `characters` that is outside all quotes and brackets, or the
/// size of `text` if there is none.
std::size_t findTopLevel(std::string_view text, std::string_view characters, std::size_t from = 0);
/// Splits `text` at the separators that are outside all quotes and brackets. The parts are trimmed,
/// and empty ones are dropped.
Words splitTopLevel(std::string_view text, std::string_view separators = kSpaces);

std::string_view unquoted(std::string_view text);

/// A CSS function call, such as "rgb(0 0 0)".
struct Call {
  std::string name;  ///< In lower case.
  std::string_view arguments;
};
/// Removes "name(arguments)", and any commas before it, from the front of `text`.
std::optional<Call> takeCall(std::string_view& text);
/// Returns nullopt unless the whole of `text` is one call.
std::optional<Call> parseCall(std::string_view text);

struct Quantity {
  double value = 0;
  std::string unit;  ///< In lower case. It may be "%" or empty.
};
/// Parses a number with an optional unit. Throws for calc() and similar functions.
std::optional<Quantity> parseQuantity(std::string_view text);
/// Removes numbers from the front of `text`. As in path data, separators are optional, so "1-2.5.5"
/// is the three numbers 1, -2.5 and 0.5.
std::vector<double> takeNumbers(std::string_view& text);
/// Returns an empty vector unless the whole of `text` is a list of numbers.
std::vector<double> parseNumberList(std::string_view text);

/// Returns a length in pixels, where 100% is `percentBase`. Throws for units that depend on the
/// window or on a font's metrics.
std::optional<double> parseLength(std::string_view text, double fontSize, double percentBase);
/// Rewrites a length as a number of pixels. A percentage stays a percentage.
std::optional<std::string> normaliseLength(std::string_view text, double fontSize);
/// Parses an angle in any CSS unit, and returns it in degrees, less any whole turns.
std::optional<double> parseDegrees(std::string_view text);
/// Parses a number without a unit, or a percentage of `percentBase`.
std::optional<double> parseNumberOrPercent(std::string_view text, double percentBase = 1);

inline std::string formatNumber(double value) {
  return fmt::format("{}", value);
}

}  // namespace feltbake::svg
