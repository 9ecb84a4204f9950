// Splits text model files into lines, words and numbers. Each take...() function removes what it
// returns from the front of its argument.
#include "models/formats/words.hpp"

#include <algorithm>
#include <charconv>

#include "base/unicode.hpp"

namespace feltbake::importing {
namespace {

bool isSpace(char character) {
  return static_cast<unsigned char>(character) <= ' ';
}

}  // namespace

std::string_view textOf(ByteView file, std::string& storage) {
  std::string_view text = asText(file);
  // A zero among the first four bytes means UTF-16 or UTF-32.
  const bool isWide = text.substr(0, 4).find('\0') != std::string_view::npos;
  if (isWide) return storage = decodeText(file);
  // Skip any UTF-8 byte-order marks.
  while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  return text;
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line(
      text.begin(), std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : text.empty() ? 0 : 1);
  return line;
}

std::string_view takeWord(std::string_view& text) {
  const auto* start = std::ranges::find_if_not(text, isSpace);
  const auto* end = std::find_if(start, text.end(), isSpace);
  text = {end, text.end()};
  return {start, end};
}

bool isKeyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, [](char given, char wanted) {
    return (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) == wanted;
  });
}

std::optional<double> numberOf(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (error == std::errc() && end == word.end()) return value;
  const std::size_t comma = word.find(',');
  if (comma == std::string_view::npos || comma != word.rfind(',')) return std::nullopt;
  std::string withPoint(word);
  withPoint[comma] = '.';
  return numberOf(withPoint);
}

std::string inQuotes(std::string_view word) {
  constexpr std::size_t kMaxLength = 40;
  std::string text(word.substr(0, kMaxLength));
  std::ranges::replace_if(text, isSpace, ' ');
  return fmt::format("\"{}{}\"", text, word.size() > kMaxLength ? "..." : "");
}

}  // namespace feltbake::importing
