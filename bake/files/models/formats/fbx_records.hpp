// The records of an FBX file, binary or text, whatever they mean.
#pragma once

#include "base/bytes.hpp"

namespace feltbake::importing {

struct FbxValue {
  enum class Kind : std::uint8_t { number, text, textArray, binaryArray };

  Kind kind = Kind::number;
  std::int64_t whole = 0;  ///< an ID needs all 64 bits
  double number = 0;
  std::string_view bytes = {};  ///< in the file: a text, or an array as it is stored
  char elementType = 0;         ///< of a binary array, as is the next
  bool isDeflated = false;
};

struct FbxRecord {
  std::string_view name;
  std::vector<FbxValue> values;
};

/// Visits each record before its children, as the last of a path from the top.
void forEachFbxRecord(ByteView file, const std::function<void(std::span<const FbxRecord>)>& visit);

/// Visits an array's numbers, which are never all in memory.
void forEachFbxNumber(const FbxValue& array, const std::function<void(double)>& visit);

}  // namespace feltbake::importing
