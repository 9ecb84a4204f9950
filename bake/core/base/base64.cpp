#include "base/base64.hpp"

#include <array>

namespace feltbake {

std::optional<Bytes> decodeBase64(std::string_view text) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::int8_t, 256> valueOf{};
  valueOf.fill(-1);
  for (std::size_t i = 0; i < kDigits.size(); ++i)
    valueOf[static_cast<std::uint8_t>(kDigits[i])] = static_cast<std::int8_t>(i);
  Bytes bytes;
  bytes.reserve(text.size() / 4 * 3);
  // Each digit adds 6 bits to `bits`, whose lowest `pendingBits` are not yet written out.
  std::uint32_t bits = 0;
  int pendingBits = 0;
  for (const std::uint8_t character : asBytes(text)) {
    if (character == '=' || character <= ' ') continue;
    if (valueOf[character] < 0) return std::nullopt;
    bits = bits << 6 | valueOf[character];
    if ((pendingBits += 6) >= 8)
      bytes.push_back(static_cast<std::uint8_t>(bits >> (pendingBits -= 8)));
  }
  return bytes;
}

}  // namespace feltbake
