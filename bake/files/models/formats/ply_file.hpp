// A low-level parser that presents a PLY file as tables of numbers, without interpreting them.
#pragma once

#include <optional>

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace feltbake::importing {

/// The type of a stored number.
struct PlyType {
  std::uint8_t bytes = 0;
  bool isSigned = false;
  bool isFloat = false;
};

/// One column of a table, such as "x".
struct PlyProperty {
  std::string name;  ///< The name, in lower case.
  PlyType type;
  std::optional<PlyType> countType;  ///< The type of a list's length; empty for a scalar.
};

/// One table, such as "vertex" or "face", which has `count` rows.
struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;

  /// Returns the index of the first property whose name is in `names`.
  [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
};

/// One row of an element. Each property has one value, or several if it is a list.
using PlyRow = std::vector<std::vector<double>>;

class PlyFile {
 public:
  /// Reads the header. `file` must outlive this object.
  explicit PlyFile(ByteView file);

  std::vector<PlyElement> elements;
  Names textureFiles;  ///< The names from MeshLab's "comment TextureFile" lines.

  /// Visits each row of the elements named in `wanted`, in the file's order.
  void forEachRow(const Names& wanted,
                  const std::function<void(const PlyElement&, const PlyRow&)>& visit) const;

 private:
  enum class Encoding : std::uint8_t { text, littleEndian, bigEndian };

  /// Removes one row from the front of `rest`, and stores it in `row` unless that is null.
  void readRow(const PlyElement& element, std::string_view& rest, PlyRow* row) const;

  Encoding encoding_ = Encoding::text;
  std::string_view body_;  ///< The part of the file after the header.
};

}  // namespace feltbake::importing
