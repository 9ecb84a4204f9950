#include "base/unicode.hpp"

#include <array>
#include <optional>

namespace feltbake {
namespace {

struct WideEncoding {
  std::size_t unitBytes;
  bool isBigEndian;
};

/// Detects UTF-16 or UTF-32 from the first four bytes. Returns nullopt for UTF-8.
std::optional<WideEncoding> wideEncodingOf(ByteView b) {
  if (b.size() < 4) return std::nullopt;
  if (b[0] == 0 && b[1] == 0) return WideEncoding{4, true};
  if (b[2] == 0 && b[3] == 0) return WideEncoding{4, false};
  if (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff)) return WideEncoding{2, true};
  if (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe)) return WideEncoding{2, false};
  return std::nullopt;
}

void appendUtf8(std::string& text, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> kFirstByteMarks = {0, 0xc0, 0xe0, 0xf0};
  // `more` is the number of continuation bytes, each of which holds 6 bits of the code point.
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kFirstByteMarks[more] | code >> 6 * more);
  for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80 | (code >> 6 * k & 0x3f));
}

/// Converts UTF-16 or UTF-32 to UTF-8. It does not use iconv, which WebAssembly lacks.
std::string toUtf8(ByteView bytes, WideEncoding encoding) {
  constexpr std::uint32_t kHighSurrogates = 0xd800;
  constexpr std::uint32_t kLowSurrogates = 0xdc00;
  constexpr std::uint32_t kSurrogatesEach = 0x400;
  constexpr std::uint32_t kPastUnicode = 0x110000;
  const std::size_t size = encoding.unitBytes;
  const auto unitAt = [&](std::size_t at) {
    if (at + size > bytes.size()) return kPastUnicode;
    std::uint32_t unit = 0;
    for (std::size_t k = 0; k < size; ++k)
      unit = unit << 8 | bytes[at + (encoding.isBigEndian ? k : size - 1 - k)];
    return unit;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += size) {
    std::uint32_t code = unitAt(at);
    // These unsigned differences wrap around, so each is small only if its unit is a surrogate.
    const std::uint32_t high = code - kHighSurrogates;
    const std::uint32_t low = unitAt(at + size) - kLowSurrogates;
    if (size == 2 && high < kSurrogatesEach && low < kSurrogatesEach) {
      code = 0x10000 + high * kSurrogatesEach + low;
      at += size;
    } else if (high < 2 * kSurrogatesEach || code >= kPastUnicode) {
      throw inputError("not valid UTF-{}{} text at byte {}; save it as UTF-8", 8 * size,
                       encoding.isBigEndian ? "BE" : "LE", at);
    }
    appendUtf8(text, code);
  }
  return text;
}

}  // namespace

std::string decodeText(ByteView bytes) {
  const std::optional<WideEncoding> wide = wideEncodingOf(bytes);
  const std::string text = wide ? toUtf8(bytes, *wide) : std::string(asText(bytes));
  std::string_view body = text;
  // These three bytes are the byte-order mark in UTF-8.
  while (body.starts_with("\xef\xbb\xbf")) body.remove_prefix(3);
  return std::string(body);
}

}  // namespace feltbake
