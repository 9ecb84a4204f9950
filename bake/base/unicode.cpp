#include "base/unicode.hpp"

#include <iconv.h>

namespace feltbake {
namespace {

/// Null for UTF-8.
const char* wideEncodingOf(ByteView b) {
  if (b.size() < 4) return nullptr;
  if (b[0] == 0 && b[1] == 0) return "UTF-32BE";
  if (b[2] == 0 && b[3] == 0) return "UTF-32LE";
  if (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff)) return "UTF-16BE";
  if (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe)) return "UTF-16LE";
  return nullptr;
}

std::string toUtf8(std::string source, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw ioError("this system cannot read {} text", encoding);
  }
  std::string text(source.size() * 2, '\0');
  char* in = source.data();
  char* out = text.data();
  std::size_t inLeft = source.size();
  std::size_t outLeft = text.size();
  iconv(converter, &in, &inLeft, &out, &outLeft);
  iconv_close(converter);
  if (inLeft != 0) {
    throw inputError("not valid {} text at byte {}; save it as UTF-8", encoding,
                     source.size() - inLeft);
  }
  text.resize(text.size() - outLeft);
  return text;
}

}  // namespace

std::string decodeText(ByteView bytes) {
  std::string text(asText(bytes));
  if (const char* encoding = wideEncodingOf(bytes)) text = toUtf8(text, encoding);
  std::string_view body = text;
  while (body.starts_with("\xef\xbb\xbf")) body.remove_prefix(3);
  return std::string(body);
}

}  // namespace feltbake
