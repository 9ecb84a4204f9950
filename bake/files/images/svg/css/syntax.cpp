#include "images/svg/css/syntax.hpp"

#include <charconv>
#include <cmath>

#include "base/portable_math.hpp"

namespace feltbake::svg {
namespace {

constexpr double kMaxNumber = 1e30;  ///< Larger magnitudes are treated as invalid.

/// Returns the index after the character at `at`, or after the whole quoted string or escape that
/// starts there.
std::size_t skipToken(std::string_view text, std::size_t at) {
  const char first = text[at];
  if (first == '"' || first == '\'') {
    for (++at; at < text.size() && text[at] != first;) at += text[at] == '\\' ? 2 : 1;
  }
  return std::min(at + (first == '\\' ? 2 : 1), text.size());
}

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

std::optional<double> takeNumber(std::string_view& text) {
  const char* start = text.data() + (text.starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(start, text.data() + text.size(), value);
  if (error != std::errc() || !(std::abs(value) < kMaxNumber)) return std::nullopt;
  // In CSS, a trailing "." is not part of the number.
  text.remove_prefix(end - text.data() - (end[-1] == '.' ? 1 : 0));
  return value;
}

}  // namespace

std::string withoutComments(std::string_view css) {
  std::string kept;
  for (std::size_t at = 0; at < css.size();) {
    const bool isComment = css.substr(at, 2) == "/*";
    const std::size_t end =
        isComment ? std::min(css.find("*/", at + 2), css.size()) + 2 : skipToken(css, at);
    if (!isComment) kept += css.substr(at, end - at);
    at = end;
  }
  return kept;
}

std::size_t findTopLevel(std::string_view text, std::string_view characters, std::size_t from) {
  int depth = 0;
  for (std::size_t at = from; at < text.size(); at = skipToken(text, at)) {
    const char character = text[at];
    if (depth == 0 && characters.find(character) != std::string_view::npos) return at;
    if (character == '(' || character == '[' || character == '{') ++depth;
    if ((character == ')' || character == ']' || character == '}') && depth > 0) --depth;
  }
  return text.size();
}

Words splitTopLevel(std::string_view text, std::string_view separators) {
  Words parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = findTopLevel(text, separators, start);
    const std::string_view part = trimSpaces(text.substr(start, end - start));
    if (!part.empty()) parts.push_back(part);
    start = end + 1;
  }
  return parts;
}

std::string_view unquoted(std::string_view text) {
  text = trimSpaces(text);
  const bool isQuoted =
      text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0];
  return isQuoted ? text.substr(1, text.size() - 2) : text;
}

std::optional<Call> takeCall(std::string_view& text) {
  skip(text, kSpacesAndCommas);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos) return std::nullopt;
  const std::size_t close = findTopLevel(text, ")", open + 1);
  Call call{lowerCase(trimSpaces(text.substr(0, open))), text.substr(open + 1, close - open - 1)};
  if (call.name.find_first_of(kSpaces) != std::string::npos) return std::nullopt;
  text.remove_prefix(std::min(close + 1, text.size()));
  skip(text, kSpaces);
  return call;
}

std::optional<Call> parseCall(std::string_view text) {
  const std::optional<Call> call = takeCall(text);
  return text.empty() ? call : std::nullopt;
}

std::optional<Quantity> parseQuantity(std::string_view text) {
  text = trimSpaces(text);
  if (const auto number = takeNumber(text)) return Quantity{*number, lowerCase(text)};
  if (const auto call = parseCall(text);
      call && isOneOf(call->name, "calc min max clamp round mod rem abs sin cos env attr if"))
    throw unsupported(call->name + "()");
  return std::nullopt;
}

std::vector<double> takeNumbers(std::string_view& text) {
  std::vector<double> numbers;
  while (true) {
    skip(text, kSpacesAndCommas);
    const std::optional<double> number = takeNumber(text);
    if (!number) return numbers;
    numbers.push_back(*number);
  }
}

std::vector<double> parseNumberList(std::string_view text) {
  std::vector<double> numbers = takeNumbers(text);
  if (!text.empty()) numbers.clear();
  return numbers;
}

std::optional<double> parseLength(std::string_view text, double fontSize, double percentBase) {
  const std::optional<Quantity> length = parseQuantity(text);
  if (!length) return std::nullopt;
  // The table gives the size of each unit in CSS pixels, of which there are 96 to the inch.
  const std::pair<std::string_view, double> units[] = {
      {"", 1},           {"px", 1},         {"%", percentBase / 100}, {"in", 96},
      {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"q", 96 / 101.6},        {"pt", 96.0 / 72},
      {"pc", 16},        {"em", fontSize},  {"ex", fontSize / 2},     {"rem", 16}};
  for (const auto& [unit, pixels] : units) {
    if (unit != length->unit) continue;
    if (std::isnan(pixels)) throw unsupported("em units with a font-size that is not a length");
    return length->value * pixels;
  }
  if (isOneOf(length->unit, "vw vh vmin vmax vi vb svw svh lvw lvh dvw dvh cqw cqh ch ic cap lh"))
    throw unsupported(length->unit + " units");
  return std::nullopt;
}

std::optional<std::string> normaliseLength(std::string_view text, double fontSize) {
  const std::optional<double> length = parseLength(text, fontSize, /*percentBase=*/100);
  if (!length) return std::nullopt;
  return formatNumber(*length) + (trimSpaces(text).ends_with('%') ? "%" : "");
}

std::optional<double> parseDegrees(std::string_view text) {
  const std::optional<Quantity> angle = parseQuantity(text);
  const std::pair<std::string_view, double> units[] = {
      {"", 1}, {"deg", 1}, {"grad", 0.9}, {"rad", 1 / kRadiansPerDegree}, {"turn", 360}};
  for (const auto& [unit, degrees] : units) {
    if (angle && unit == angle->unit) return std::fmod(angle->value * degrees, 360);
  }
  return std::nullopt;
}

std::optional<double> parseNumberOrPercent(std::string_view text, double percentBase) {
  const std::optional<Quantity> amount = parseQuantity(text);
  if (!amount || !(amount->unit.empty() || amount->unit == "%")) return std::nullopt;
  return amount->unit.empty() ? amount->value : amount->value * percentBase / 100;
}

}  // namespace feltbake::svg
