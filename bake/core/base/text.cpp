#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace feltbake {
namespace {

/// Returns the Levenshtein distance.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (character == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& character : lower) {
    if (character >= 'A' && character <= 'Z') character = static_cast<char>(character - 'A' + 'a');
  }
  return lower;
}

std::string_view trimSpaces(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string join(const Names& names, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += separator;
    text += names[i];
  }
  return text;
}

Names split(std::string_view text, char separator) {
  Names parts(1);
  for (const char character : text) {
    if (character == separator) {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  return parts;
}

bool contains(const Names& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string nearestName(std::string_view name, const Names& candidates) {
  const std::string wanted = lowerCase(name.substr(0, 200));
  const auto cost = [&](const std::string& candidate) {
    const std::string lower = lowerCase(candidate);
    // Favour a candidate that contains the name, which may only lack its section or its unit.
    const bool isPart = lower.find(wanted) != std::string::npos;
    return editDistance(wanted, lower) * (isPart ? 1 : 4);
  };
  return *std::min_element(candidates.begin(), candidates.end(),
                           [&](const auto& a, const auto& b) { return cost(a) < cost(b); });
}

std::string describeBytes(std::uint64_t bytes) {
  const auto count = static_cast<double>(bytes);
  if (count >= 1e6) return fmt::format("{:.1f} MB", count / 1e6);
  return count >= 1e3 ? fmt::format("{:.1f} kB", count / 1e3) : fmt::format("{} B", bytes);
}

}  // namespace feltbake
