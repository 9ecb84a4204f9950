// Parses the header and rows of a text or binary PLY file.
#include "models/formats/ply_file.hpp"

#include <charconv>

#include "models/formats/formats.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

PlyType typeNamed(std::string_view word) {
  // Each type is {bytes, isSigned, isFloat}, and omitted flags are false.
  static const std::map<std::string, PlyType> types = {{"char", {1, true}},
                                                       {"int8", {1, true}},
                                                       {"uchar", {1}},
                                                       {"uint8", {1}},
                                                       {"short", {2, true}},
                                                       {"int16", {2, true}},
                                                       {"ushort", {2}},
                                                       {"uint16", {2}},
                                                       {"int", {4, true}},
                                                       {"int32", {4, true}},
                                                       {"uint", {4}},
                                                       {"uint32", {4}},
                                                       {"float", {4, true, true}},
                                                       {"float32", {4, true, true}},
                                                       {"double", {8, true, true}},
                                                       {"float64", {8, true, true}}};
  const auto found = types.find(lowerCase(word));
  if (found == types.end()) throw brokenModel("{} is not a PLY type", inQuotes(word));
  return found->second;
}

Error cutOff() {
  return inputError("the file is cut off");
}

double takeBinary(std::string_view& rest, PlyType type, bool isBigEndian) {
  if (rest.size() < type.bytes) throw cutOff();
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < type.bytes; ++k)
    bits = bits << 8 | static_cast<std::uint8_t>(rest[isBigEndian ? k : type.bytes - 1 - k]);
  rest.remove_prefix(type.bytes);
  if (type.isFloat) {
    return type.bytes == 8 ? std::bit_cast<double>(bits)
                           : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
  const std::uint64_t range = std::uint64_t{1} << 8 * type.bytes;
  return static_cast<double>(bits) -
         (type.isSigned && bits >= range / 2 ? static_cast<double>(range) : 0);
}

}  // namespace

std::optional<std::size_t> PlyElement::find(const Names& names) const {
  for (std::size_t i = 0; i < properties.size(); ++i)
    if (contains(names, properties[i].name)) return i;
  return std::nullopt;
}

PlyFile::PlyFile(ByteView file) : body_(asText(file)) {
  // Skip a UTF-8 byte-order mark.
  if (body_.starts_with("\xef\xbb\xbf")) body_.remove_prefix(3);
  if (!isKeyword(takeWord(body_), "ply")) throw brokenModel("it does not start with \"ply\"");
  for (;;) {
    if (body_.empty()) throw brokenModel("its header has no end");
    std::string_view line = takeLine(body_);
    const std::string keyword = lowerCase(takeWord(line));
    const std::string_view word = takeWord(line);
    if (keyword == "end_header") return;
    if (keyword == "comment" && isKeyword(word, "texturefile")) {
      textureFiles.emplace_back(trimSpaces(line));
    } else if (keyword == "format" && !isKeyword(word, "ascii")) {
      const bool isBig = isKeyword(word, "binary_big_endian");
      if (!isBig && !isKeyword(word, "binary_little_endian"))
        throw brokenModel("{} is not a PLY format", inQuotes(word));
      encoding_ = isBig ? Encoding::bigEndian : Encoding::littleEndian;
    } else if (keyword == "element") {
      PlyElement& element = elements.emplace_back();
      element.name = lowerCase(word);
      const std::string_view count = takeWord(line);
      if (std::from_chars(count.begin(), count.end(), element.count).ec != std::errc())
        throw brokenModel("the element {} has no count", inQuotes(word));
    } else if (keyword == "property" && !elements.empty()) {
      PlyProperty& property = elements.back().properties.emplace_back();
      const bool isList = isKeyword(word, "list");
      if (isList) property.countType = typeNamed(takeWord(line));
      property.type = typeNamed(isList ? takeWord(line) : word);
      property.name = lowerCase(takeWord(line));
    }
  }
}

/// Reads the next row from `rest`. If `row` is null, the row is skipped.
void PlyFile::readRow(const PlyElement& element, std::string_view& rest, PlyRow* row) const {
  std::string_view line;
  if (encoding_ == Encoding::text) {
    while (trimSpaces(line).empty()) {
      if (rest.empty()) throw cutOff();
      line = takeLine(rest);
    }
    if (row == nullptr) return;
  }
  const auto take = [&](PlyType type) {
    if (encoding_ != Encoding::text)
      return takeBinary(rest, type, encoding_ == Encoding::bigEndian);
    const std::string_view word = takeWord(line);
    if (const std::optional<double> number = numberOf(word)) return *number;
    if (word.empty() && rest.empty()) throw cutOff();
    throw word.empty() ? brokenModel("a line of {} has too few numbers", inQuotes(element.name))
                       : brokenModel("{} is not a number", inQuotes(word));
  };
  for (std::size_t i = 0; i < element.properties.size(); ++i) {
    const PlyProperty& property = element.properties[i];
    // Only a list has a `countType`, which is the type of the length that precedes its values.
    const double count = property.countType ? take(*property.countType) : 1;
    if (!(count >= 0 && count <= limits::kModelFileBytes))
      throw brokenModel("a list has the invalid length {}", count);
    if (row != nullptr) (*row)[i].clear();
    for (auto remaining = static_cast<std::size_t>(count); remaining > 0; --remaining) {
      const double value = take(property.type);
      if (row != nullptr) (*row)[i].push_back(value);
    }
  }
}

void PlyFile::forEachRow(const Names& wanted,
                         const std::function<void(const PlyElement&, const PlyRow&)>& visit) const {
  std::string_view rest = body_;
  for (const PlyElement& element : elements) {
    if (element.properties.empty()) continue;
    const bool isWanted = contains(wanted, element.name);
    PlyRow row(element.properties.size());
    for (std::uint64_t i = 0; i < element.count; ++i) {
      readRow(element, rest, isWanted ? &row : nullptr);
      if (isWanted) visit(element, row);
    }
  }
}

}  // namespace feltbake::importing
