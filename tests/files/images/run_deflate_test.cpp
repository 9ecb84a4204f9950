#include "images/run_deflate.hpp"

#include <libdeflate.h>

#include "base/random.hpp"
#include "images/huffman_code.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Packs `bytes` in two parts, has libdeflate unpack them, and returns the packed size.
std::size_t checkRoundTrip(const Bytes& bytes, std::size_t firstPart) {
  Bytes buffer;
  const ByteView packed =
      deflateRuns({ByteView(bytes).first(firstPart), ByteView(bytes).subspan(firstPart)}, buffer);
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> reader(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  Bytes found(bytes.size() + 1);
  std::size_t read = 0;
  std::size_t written = 0;
  REQUIRE(libdeflate_zlib_decompress_ex(reader.get(), packed.data(), packed.size(), found.data(),
                                        found.size(), &read, &written) == LIBDEFLATE_SUCCESS);
  found.resize(written);
  REQUIRE((found == bytes && read == packed.size()));
  return packed.size();
}

}  // namespace

TEST_CASE("runs of every length, at every alignment, inflate to what was deflated") {
  for (std::size_t length = 0; length < 600; ++length) {
    Bytes bytes;
    for (std::size_t i = 0; i < length % 7; ++i) bytes.push_back(static_cast<std::uint8_t>(i));
    bytes.insert(bytes.end(), length, 200);
    checkRoundTrip(bytes, 0);
    bytes.insert(bytes.end(), length / 2, 9);
    checkRoundTrip(bytes, bytes.size());
  }
  CHECK(checkRoundTrip(Bytes(100'000, 128), 50'000) < 200);
}

TEST_CASE("noise of any spread inflates to what was deflated, and packs to its entropy") {
  Random random(1, 2, 3);
  for (const unsigned bits : {1, 3, 5, 8}) {
    Bytes bytes(40'000);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.bits() % (1U << bits));
    CHECK(checkRoundTrip(bytes, 12'345) < bytes.size() * (2 * bits + 1) / 16 + 500);
  }
  for (int round = 0; round < 200; ++round) {
    Bytes bytes;
    while (bytes.size() < 5000) {
      bytes.insert(bytes.end(), 1 + random.bits() % (1 + round),
                   static_cast<std::uint8_t>(128 + 20 * random.bell()));
    }
    checkRoundTrip(bytes, random.bits() % bytes.size());
  }
}

TEST_CASE("a Huffman code is complete, and no longer than allowed") {
  std::vector<std::uint32_t> counts = {1, 1};  // Fibonacci's numbers make the deepest tree
  while (counts.size() < 30) counts.push_back(counts.end()[-1] + counts.end()[-2]);
  for (const int longest : {7, 14}) {
    unsigned share = 0;
    for (const Code code : huffmanCode(counts, longest)) {
      REQUIRE((code.length >= 1 && code.length <= longest));
      share += 1U << (longest - code.length);
    }
    CHECK(share == 1U << longest);
  }
}

}  // namespace feltbake::test
