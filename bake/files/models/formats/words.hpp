// Splits the text formats into lines, words and numbers, whatever system or locale wrote them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.hpp"

namespace feltbake::importing {

/// Returns a text file as UTF-8 without a byte-order mark. UTF-16 and UTF-32 text is converted into
/// `storage`; other text is not copied.
std::string_view textOf(ByteView file, std::string& storage);

/// Removes the first line from `text`, and returns it without its LF, CR LF or CR.
std::string_view takeLine(std::string_view& text);
/// Removes and returns the first word of `text`. Returns an empty word at the end of the text.
std::string_view takeWord(std::string_view& text);

/// Returns whether `word` equals `keyword`, ignoring case. `keyword` must be in lower case.
bool isKeyword(std::string_view word, std::string_view keyword);

/// Parses a number, which may have a plus sign or a decimal comma. Returns nothing unless the whole
/// word is a number.
std::optional<double> numberOf(std::string_view word);

/// Quotes a word for a message, truncating it and replacing control characters.
std::string inQuotes(std::string_view word);

}  // namespace feltbake::importing
