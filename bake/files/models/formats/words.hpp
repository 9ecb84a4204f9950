// Lines, words and numbers of the text formats, whatever system or locale wrote them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.hpp"

namespace feltbake::importing {

/// A text file as UTF-8, with no byte-order mark. Only wide text is copied, into `storage`.
std::string_view textOf(ByteView file, std::string& storage);

/// Takes a line off the front, with its LF, CR LF or CR.
std::string_view takeLine(std::string_view& text);
/// Takes a word off the front; empty at the end.
std::string_view takeWord(std::string_view& text);

/// Whether it is `keyword`, which is in lower case, in any case.
bool isKeyword(std::string_view word, std::string_view keyword);

/// Nothing unless all of the word is a number. It may have a plus sign, or a decimal comma.
std::optional<double> numberOf(std::string_view word);

/// Short enough for a message, and with no control characters.
std::string inQuotes(std::string_view word);

}  // namespace feltbake::importing
