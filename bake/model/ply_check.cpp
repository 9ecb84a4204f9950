#include "model/ply_check.hpp"

#include <map>
#include <sstream>

#include "mesh/model.hpp"

namespace feltbake {
namespace {

struct Property {
  std::uint64_t countBytes;  ///< 0 unless it is a list
  std::uint64_t valueBytes;
};

struct Element {
  std::uint64_t count = 0;
  std::vector<Property> properties;
};

std::uint64_t bytesOf(const std::string& type) {
  static const std::map<std::string, std::uint64_t> sizes = {
      {"char", 1},  {"uchar", 1},   {"int8", 1},   {"uint8", 1},  {"short", 2}, {"ushort", 2},
      {"int16", 2}, {"uint16", 2},  {"int", 4},    {"uint", 4},   {"int32", 4}, {"uint32", 4},
      {"float", 4}, {"float32", 4}, {"double", 8}, {"float64", 8}};
  const auto found = sizes.find(type);
  if (found == sizes.end()) throw inputError("the model is broken: a property has no known type");
  return found->second;
}

void skipBinary(const Element& element, bool isBigEndian, ByteReader& in) {
  if (element.properties.empty()) return;
  for (std::uint64_t i = 0; i < element.count; ++i) {
    for (const auto& [countBytes, valueBytes] : element.properties) {
      const ByteView digits = in.take(countBytes);
      std::uint64_t count = countBytes == 0 ? 1 : 0;
      for (std::size_t k = 0; k < countBytes; ++k)
        count = count << 8 | digits[isBigEndian ? k : countBytes - 1 - k];
      in.take(count * valueBytes);
    }
  }
}

/// Text has a line an item.
void skipText(const Element& element, std::string_view& text) {
  for (std::uint64_t i = 0; i < element.count; ++i) {
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    if (start == std::string_view::npos) throw inputError("the file is cut off");
    text.remove_prefix(std::min(text.find_first_of("\r\n", start), text.size()));
  }
}

}  // namespace

void checkPly(ByteView file) {
  const std::string_view text = asText(file);
  const std::size_t lineEnd = text.find('\n', text.find("\nend_header") + 1);
  if (text.find("\nend_header") == std::string_view::npos || lineEnd == std::string_view::npos)
    throw inputError("the model is broken: its header has no end");
  std::istringstream header{std::string(text.substr(0, lineEnd))};
  std::string format;
  std::vector<Element> elements;
  for (std::string line; std::getline(header, line);) {
    std::istringstream words(line);
    std::string keyword;
    std::string word;
    words >> keyword >> word;
    if (keyword == "format") format = word;
    if (keyword == "element") {
      words >> elements.emplace_back().count;
      if (word == "face") checkTriangleCount(elements.back().count);
    }
    if (keyword != "property" || elements.empty()) continue;
    std::string countType;
    if (word == "list") words >> countType >> word;
    elements.back().properties.push_back(
        {countType.empty() ? 0 : bytesOf(countType), bytesOf(word)});
  }
  std::string_view rest = text.substr(lineEnd + 1);
  ByteReader in(asBytes(rest));
  for (const Element& element : elements) {
    if (format == "ascii") {
      skipText(element, rest);
    } else {
      skipBinary(element, format == "binary_big_endian", in);
    }
  }
}

}  // namespace feltbake
