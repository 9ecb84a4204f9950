// Parses the record tree of a binary or text FBX file. An FbxValue's fields are, in order: kind,
// integer, number, bytes, elementType and isDeflated.
#include "models/formats/fbx_records.hpp"

#include <zlib.h>

#include <charconv>

#include "models/formats/formats.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

using Visit = std::function<void(std::span<const FbxRecord>)>;
using Kind = FbxValue::Kind;

constexpr std::string_view kBinaryMagic = "Kaydara FBX Binary";
constexpr std::size_t kMaxDepth = 64;

FbxValue integerValue(std::int64_t value) {
  return {Kind::number, value, static_cast<double>(value)};
}

FbxValue readBinaryValue(ByteReader& in) {
  // FBX's type codes are upper case for scalars, strings (S) and raw bytes (R), and lower case for
  // arrays.
  const auto type = in.read<char>();
  switch (type) {
    case 'B':
    case 'C':
      return integerValue(in.read<std::int8_t>());
    case 'Y':
      return integerValue(in.read<std::int16_t>());
    case 'I':
      return integerValue(in.read<std::int32_t>());
    case 'L':
      return integerValue(in.read<std::int64_t>());
    case 'F':
      return {Kind::number, 0, in.read<float>()};
    case 'D':
      return {Kind::number, 0, in.read<double>()};
    case 'S':
    case 'R':
      return {Kind::text, 0, 0, asText(in.take(in.read<std::uint32_t>()))};
    default:
      if (std::string_view("bcilfd").find(type) == std::string_view::npos)
        throw brokenModel("a value has an unknown FBX type");
      const auto [count, encoding, bytes] = in.read<std::array<std::uint32_t, 3>>();
      return {Kind::binaryArray, 0, 0, asText(in.take(bytes)), type, encoding != 0};
  }
}

void walkBinary(ByteView file, const Visit& visit) {
  constexpr std::size_t kMagicBytes = 22;
  constexpr std::uint32_t kFirst64BitVersion = 7500;
  ByteReader in(file);
  in.take(kMagicBytes);
  if (in.read<std::uint8_t>() != 0) throw inputError("this FBX is big-endian; export it again");
  const bool has64BitSizes = in.read<std::uint32_t>() >= kFirst64BitVersion;
  const auto readSize = [&] {
    return has64BitSizes ? in.read<std::uint64_t>() : in.read<std::uint32_t>();
  };
  // `path` holds the open records, outermost first, and `ends` the file offset at which each ends.
  std::vector<FbxRecord> path;
  std::vector<std::uint64_t> ends;
  while (in.remaining() > 0 || !ends.empty()) {
    const std::uint64_t end = readSize();
    const std::uint64_t values = readSize();
    readSize();  // Skip the size of the values in bytes.
    const std::string_view name = asText(in.take(in.read<std::uint8_t>()));
    // A null record ends each list of records.
    if (end == 0 && path.empty()) return;
    if (end > file.size()) throw inputError("the file is cut off");
    if (end != 0) {
      if (path.size() == kMaxDepth) throw brokenModel("its records nest too deep");
      FbxRecord& record = path.emplace_back(FbxRecord{name, {}});
      ends.push_back(end);
      for (std::uint64_t i = 0; i < values; ++i) record.values.push_back(readBinaryValue(in));
      visit(path);
    }
    while (!ends.empty() && ends.back() <= file.size() - in.remaining()) {
      ends.pop_back();
      path.pop_back();
    }
  }
}

/// Removes and returns the next token: a brace, a string with its quotes, a name with its colon, or
/// any other word. Returns an empty token at the end of the text.
std::string_view takeToken(std::string_view& text) {
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n,"), text.size()));
    if (!text.starts_with(';')) break;
    takeLine(text);
  }
  std::size_t size =
      text.starts_with('"') ? text.find('"', 1) : text.find_first_of(" \t\r\n,;{}:\"");
  if (size < text.size() && (size == 0 || text[0] == '"' || text[size] == ':')) ++size;
  const std::string_view token = text.substr(0, size);
  text.remove_prefix(token.size());
  return token;
}

FbxValue readTextValue(std::string_view token, std::string_view& text) {
  if (token.size() >= 2 && token.starts_with('"'))
    return {Kind::text, 0, 0, token.substr(1, token.size() - 2)};
  if (token.starts_with('*')) {  // An array looks like this: *3 { a: 1,2,3 }
    const std::size_t end = text.find('}');
    if (end == std::string_view::npos) throw inputError("the file is cut off");
    const std::string_view array = text.substr(0, end);
    text.remove_prefix(end + 1);
    return {Kind::textArray, 0, 0, array.substr(std::min(array.find(':'), end - 1) + 1)};
  }
  FbxValue value{Kind::number, 0, numberOf(token).value_or(0)};
  std::from_chars(token.begin(), token.end(), value.integer);
  return value;
}

void walkText(std::string_view text, const Visit& visit) {
  std::vector<FbxRecord> path;
  for (auto token = takeToken(text); !token.empty();) {
    if (!token.ends_with(':')) {
      if (token == "}" && !path.empty()) path.pop_back();
      token = takeToken(text);
      continue;
    }
    if (path.size() == kMaxDepth) throw brokenModel("its records nest too deep");
    FbxRecord& record = path.emplace_back(FbxRecord{token.substr(0, token.size() - 1), {}});
    for (token = takeToken(text);
         !token.empty() && !token.ends_with(':') && token != "{" && token != "}";
         token = takeToken(text))
      record.values.push_back(readTextValue(token, text));
    visit(path);
    if (token != "{") path.pop_back();
  }
  if (!path.empty()) throw inputError("the file is cut off");
}

/// Decompresses a zlib stream and passes it to `take` in chunks. The size of every chunk except the
/// last is a multiple of 8, so no number is split.
void inflateInChunks(std::string_view compressed, const std::function<void(ByteView)>& take) {
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  stream.next_in = const_cast<Bytef*>(asBytes(compressed).data());
  stream.avail_in = static_cast<uInt>(compressed.size());
  Bytes chunk(1 << 16);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    stream.next_out = chunk.data();
    stream.avail_out = static_cast<uInt>(chunk.size());
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) throw brokenModel("an array cannot be unpacked");
    take(ByteView(chunk).first(chunk.size() - stream.avail_out));
  }
}

}  // namespace

void forEachFbxRecord(ByteView file, const Visit& visit) {
  if (asText(file).starts_with(kBinaryMagic)) return walkBinary(file, visit);
  walkText(asText(file), visit);
}

void forEachFbxNumber(const FbxValue& array, const std::function<void(double)>& visit) {
  if (array.kind == Kind::textArray) {
    for (std::string_view rest = array.bytes; !rest.empty();) {
      std::string_view item = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(item.size() + 1, rest.size()));
      if (const std::optional<double> number = numberOf(takeWord(item))) visit(*number);
    }
  }
  const char type = array.elementType;
  if (type != 'i' && type != 'f' && type != 'd') return;
  const auto take = [&](ByteView bytes) {
    for (ByteReader in(bytes); in.remaining() > 0;) {
      visit(type == 'd'   ? in.read<double>()
            : type == 'f' ? in.read<float>()
                          : static_cast<double>(in.read<std::int32_t>()));
    }
  };
  array.isDeflated ? inflateInChunks(array.bytes, take) : take(asBytes(array.bytes));
}

}  // namespace feltbake::importing
