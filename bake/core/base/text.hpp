#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace feltbake {

using Names = std::vector<std::string>;

/// ASCII only, whatever the locale.
std::string lowerCase(std::string_view text);

std::string_view trimSpaces(std::string_view text);

std::string join(const Names& names, std::string_view separator = ", ");
Names split(std::string_view text, char separator);
bool contains(const Names& names, std::string_view name);

/// The candidate that takes the fewest edits to reach, ignoring case. `candidates` is not empty.
std::string nearestName(std::string_view name, const Names& candidates);

/// "12.3 MB", in powers of 1000.
std::string describeBytes(std::uint64_t bytes);

}  // namespace feltbake
