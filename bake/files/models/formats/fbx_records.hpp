// A low-level parser for the record tree of a binary or text FBX file. It does not interpret the
// records.
#pragma once

#include "base/bytes.hpp"

namespace feltbake::importing {

struct FbxValue {
  enum class Kind : std::uint8_t { number, text, textArray, binaryArray };

  Kind kind = Kind::number;
  std::int64_t integer = 0;  ///< The exact value of an integer, because an ID needs all 64 bits.
  double number = 0;
  std::string_view bytes = {};  ///< A string, or an array's stored bytes, within the file.
  char elementType = 0;         ///< A binary array's FBX type code.
  bool isDeflated = false;      ///< Whether a binary array is compressed with zlib.
};

struct FbxRecord {
  std::string_view name;
  std::vector<FbxValue> values;
};

/// Visits the records depth first, parents before children. `visit` receives the path from the top
/// level, which ends with the current record.
void forEachFbxRecord(ByteView file, const std::function<void(std::span<const FbxRecord>)>& visit);

/// Visits an array's numbers one at a time, without decoding the whole array into memory.
void forEachFbxNumber(const FbxValue& array, const std::function<void(double)>& visit);

}  // namespace feltbake::importing
