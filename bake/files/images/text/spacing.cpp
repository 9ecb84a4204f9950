// Classifies characters by script, to decide where letter spacing may be added to a line of text.
#include "images/text/spacing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

namespace feltbake {
namespace {

/// An inclusive range of Unicode code points.
using CodeRange = std::pair<char32_t, char32_t>;

constexpr CodeRange kJoinedScripts[] = {
    {0x0600, 0x077f},    // Arabic, Syriac
    {0x07c0, 0x07ff},    // N'Ko
    {0x0840, 0x0a7f},    // Mandaic, more Syriac and Arabic, Devanagari, Bengali, Gurmukhi
    {0x1680, 0x169f},    // Ogham
    {0x1800, 0x18af},    // Mongolian
    {0xa840, 0xa87f},    // Phags-pa
    {0xfb50, 0xfdff},    // Arabic Presentation Forms-A
    {0xfe70, 0xfefc},    // Arabic Presentation Forms-B
    {0x10d00, 0x10d3f},  // Hanifi Rohingya
    {0x1e900, 0x1e95f},  // Adlam
};

/// The Latin, Greek, Cyrillic and Armenian scripts, whose ligatures are optional.
constexpr CodeRange kAlphabets[] = {{'A', 0x058f}, {0x1e00, 0x1fff}};

bool isIn(std::span<const CodeRange> ranges, char32_t code) {
  return std::ranges::any_of(
      ranges, [&](const CodeRange& range) { return code >= range.first && code <= range.second; });
}

/// Removes the first code point from the UTF-8 `text` and returns it. `text` must not be empty.
char32_t takeCodePoint(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  // The first byte's leading ones give the length. Each later byte starts with the bits 10, and
  // adds six bits to the code point.
  char32_t code = lead & (0x7fU >> std::countl_one(lead));
  for (text.remove_prefix(1); !text.empty() && (text.front() & 0xc0) == 0x80; text.remove_prefix(1))
    code = code << 6 | (text.front() & 0x3fU);
  return code;
}

}  // namespace

bool startsInJoinedScript(std::string_view text) {
  return !text.empty() && isIn(kJoinedScripts, takeCodePoint(text));
}

Names featuresForSpacing(std::string_view line) {
  Names features;
  for (int index = 0; !line.empty(); ++index) {
    const int first = index;
    while (!line.empty() && isIn(kAlphabets, takeCodePoint(line))) ++index;
    if (index == first) continue;
    // "-liga[2:5]" turns the standard ligatures off for characters 2 to 4. "clig" does the same for
    // contextual ligatures.
    for (const char* tag : {"liga", "clig"})
      features.push_back(fmt::format("-{}[{}:{}]", tag, first, index));
  }
  return features;
}

}  // namespace feltbake
