// Counts a Collada file's triangles by scanning its text, without parsing the XML.
#include <charconv>

#include "models/formats/formats.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

/// Returns the number at the start of `text`, or 0 if there is none.
std::uint32_t countAt(std::string_view text) {
  std::uint32_t count = 0;
  std::from_chars(text.begin(), text.end(), count);
  return count;
}

}  // namespace

std::uint64_t countColladaTriangles(std::string_view text) {
  std::uint64_t triangles = 0;
  std::uint64_t polygons = 0;  // The number of polygons left in the current polylist.
  for (auto start = text.find('<'); start != std::string_view::npos; start = text.find('<')) {
    text.remove_prefix(start + 1);
    std::string_view element = text.substr(0, text.find('<'));
    if (element.starts_with("triangles ") || element.starts_with("poly")) {
      constexpr std::string_view kCount = " count=\"";
      const std::size_t at = element.substr(0, element.find('>')).find(kCount);
      polygons = at == std::string_view::npos ? 0 : countAt(element.substr(at + kCount.size()));
      triangles += polygons;
    } else if (constexpr std::string_view kTag = "vcount>"; element.starts_with(kTag)) {
      element.remove_prefix(kTag.size());
      // <vcount> lists each polygon's number of corners. Each polygon has already been counted as
      // one triangle.
      for (auto word = takeWord(element); polygons > 0 && !word.empty(); word = takeWord(element)) {
        triangles += std::max(countAt(word), 3U) - 3;
        --polygons;
      }
    } else if (element.starts_with("/poly") || element.starts_with("/triangles")) {
      polygons = 0;
    }
  }
  return triangles;
}

}  // namespace feltbake::importing
