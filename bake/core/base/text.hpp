#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace feltbake {

/// The project's type for any list of strings: names, but also messages, shader defines,
/// "KEY=VALUE" settings, paths and whole texts.
using Names = std::vector<std::string>;

/// Converts ASCII letters to lower case, regardless of the locale.
std::string lowerCase(std::string_view text);

std::string_view trimSpaces(std::string_view text);

std::string join(const Names& names, std::string_view separator = ", ");
Names split(std::string_view text, char separator);
bool contains(const Names& names, std::string_view name);

/// Returns the candidate with the smallest edit distance from `name`, ignoring case. `candidates`
/// must not be empty.
std::string nearestName(std::string_view name, const Names& candidates);

/// Formats a size such as "12.3 MB", using powers of 1000.
std::string describeBytes(std::uint64_t bytes);

}  // namespace feltbake
