// A PLY file as tables of numbers, whatever they mean.
#pragma once

#include <optional>

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace feltbake::importing {

struct PlyType {
  std::uint8_t bytes = 0;
  bool isSigned = false;
  bool isFloat = false;
};

struct PlyProperty {
  std::string name;  ///< in lower case
  PlyType type;
  std::optional<PlyType> countType;  ///< of a list
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;

  /// The place of the first of these properties that it has.
  [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
};

/// The values of each property: one, or a list.
using PlyRow = std::vector<std::vector<double>>;

class PlyFile {
 public:
  /// Reads the header. The bytes must outlive this.
  explicit PlyFile(ByteView file);

  std::vector<PlyElement> elements;
  Names textureFiles;  ///< as MeshLab names them

  /// Visits each row of the elements that are `wanted`, in the file's order.
  void forEachRow(const Names& wanted,
                  const std::function<void(const PlyElement&, const PlyRow&)>& visit) const;

 private:
  enum class Encoding : std::uint8_t { text, littleEndian, bigEndian };

  void readRow(const PlyElement& element, std::string_view& rest, PlyRow* row) const;

  Encoding encoding_ = Encoding::text;
  std::string_view body_;
};

}  // namespace feltbake::importing
