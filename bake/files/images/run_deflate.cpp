// The formats are those of RFC 1950 and RFC 1951.
#include "images/run_deflate.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "base/widest.hpp"
#include "images/huffman_code.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kEndOfBlock = 256;
constexpr std::size_t kSymbols = 286;
constexpr std::size_t kShortestRun = 3;
constexpr std::size_t kLongestRun = 258;
/// Four such codes fit in BitWriter between two flushes.
constexpr int kLongestCode = 14;

/// Writes eight bytes at a time, so it needs that many to spare.
struct BitWriter {
  std::uint8_t* next;
  std::uint64_t pending = 0;
  std::uint32_t count = 0;

  void add(Code code) {
    pending |= std::uint64_t{code.bits} << count;
    count += code.length;
  }

  void flush() {
    std::memcpy(next, &pending, sizeof(pending));
    next += count / 8;
    pending >>= count / 8 * 8;
    count %= 8;
  }

  void write(std::size_t bits, int length) {
    add({static_cast<std::uint16_t>(bits), static_cast<std::uint16_t>(length)});
    flush();
  }
};

/// Some bytes as they are, and then a run that repeats the last of them.
struct Stretch {
  std::uint32_t literals;
  std::uint16_t symbol;  ///< for the run's length, or kEndOfBlock
  Code extra;            ///< the rest of that length
  std::uint16_t run;
};

Stretch stretchOf(std::size_t literals, std::size_t run) {
  const std::size_t over = run - kShortestRun;
  const int extraBits =
      run == kLongestRun ? 0 : std::max(static_cast<int>(std::bit_width(over)), 3) - 3;
  const std::size_t symbol =
      run == kLongestRun ? kSymbols - 1
                         : kEndOfBlock + 1 + std::size_t{4} * extraBits + (over >> extraBits);
  return {
      static_cast<std::uint32_t>(literals),
      static_cast<std::uint16_t>(symbol),
      {static_cast<std::uint16_t>(over % (1U << extraBits)), static_cast<std::uint16_t>(extraBits)},
      static_cast<std::uint16_t>(run)};
}

/// Runs are looked for a word at a time. Shorter ones would save next to nothing.
std::vector<Stretch> findRuns(ByteView bytes) {
  const auto isRepeated = [&](std::size_t at) {
    return at + 8 <= bytes.size() && std::memcmp(&bytes[at], &bytes[at - 1], 8) == 0;
  };
  std::vector<Stretch> stretches;
  std::size_t done = 0;
  for (std::size_t at = 1; at < bytes.size(); at += 4) {
    if (!isRepeated(at)) continue;
    std::size_t start = at;
    while (start > done + 1 && bytes[start - 2] == bytes[at]) --start;
    while (isRepeated(at)) at += 8;
    while (at < bytes.size() && bytes[at] == bytes[at - 1]) ++at;
    for (; at - start >= kShortestRun; start = done) {
      stretches.push_back(stretchOf(start - done, std::min(at - start, kLongestRun)));
      done = start + stretches.back().run;
    }
  }
  stretches.push_back({static_cast<std::uint32_t>(bytes.size() - done), kEndOfBlock, {}, 0});
  return stretches;
}

std::vector<std::uint32_t> countSymbols(const std::uint8_t* bytes,
                                        const std::vector<Stretch>& stretches) {
  // Neighbours are often equal, and would wait for each other in one table.
  std::array<std::array<std::uint32_t, kSymbols>, 4> tables{};
  for (const Stretch& stretch : stretches) {
    const std::uint8_t* end = bytes + stretch.literals;
    for (; end - bytes >= 4; bytes += 4) {
      for (int i = 0; i < 4; ++i) ++tables[i][bytes[i]];
    }
    for (; bytes < end; ++bytes) ++tables[0][*bytes];
    ++tables[1][stretch.symbol];
    bytes += stretch.run;
  }
  std::vector<std::uint32_t> counts(kSymbols);
  for (const auto& table : tables) {
    for (std::size_t symbol = 0; symbol < kSymbols; ++symbol) counts[symbol] += table[symbol];
  }
  return counts;
}

/// A block starts with the lengths of its codes, which have a code of their own.
void writeCodes(const std::vector<Code>& codes, BitWriter& out) {
  constexpr std::array kOrder = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  constexpr std::size_t kManyZeros = 18;
  constexpr std::size_t kFewestZeros = 11;
  constexpr std::size_t kMaxZeros = 138;
  std::vector<std::pair<std::size_t, std::size_t>> lengths;  // each with its count of zeros
  for (std::size_t symbol = 0; symbol < kSymbols;) {
    std::size_t zeros = 0;
    while (zeros < std::min(kMaxZeros, kSymbols - symbol) && codes[symbol + zeros].length == 0)
      ++zeros;
    lengths.emplace_back(zeros >= kFewestZeros ? kManyZeros : codes[symbol].length, zeros);
    symbol += zeros >= kFewestZeros ? zeros : 1;
  }
  lengths.insert(lengths.end(), 2, {1, 0});  // the distances: 1, and another to fill the code
  std::vector<std::uint32_t> counts(kOrder.size());
  for (const auto& [length, zeros] : lengths) ++counts[length];
  const std::vector<Code> lengthCodes = huffmanCode(counts, 7);

  out.write(kSymbols - 257, 5);
  out.write(2 - 1, 5);
  out.write(kOrder.size() - 4, 4);
  for (const int length : kOrder) out.write(lengthCodes[length].length, 3);
  for (const auto& [length, zeros] : lengths) {
    out.add(lengthCodes[length]);
    if (length == kManyZeros) out.write(zeros - kFewestZeros, 7);
    out.flush();
  }
}

/// `out` goes by value, so that it stays in registers.
BitWriter writeSymbols(const std::uint8_t* bytes, const std::vector<Stretch>& stretches,
                       const Code* codes, BitWriter out) {
  for (const Stretch& stretch : stretches) {
    const std::uint8_t* end = bytes + stretch.literals;
    for (; end - bytes >= 4; bytes += 4) {
      for (int i = 0; i < 4; ++i) out.add(codes[bytes[i]]);
      out.flush();
    }
    for (; bytes < end; ++bytes) out.add(codes[*bytes]);
    out.flush();
    out.add(codes[stretch.symbol]);
    out.add(stretch.extra);
    out.write(0, stretch.run > 0 ? 1 : 0);  // a distance of 1
    bytes += stretch.run;
  }
  return out;
}

}  // namespace

ByteView deflateRuns(std::initializer_list<ByteView> parts, Bytes& buffer) {
  constexpr std::size_t kMaxHeaderBytes = 512;
  std::size_t most = kMaxHeaderBytes;
  for (const ByteView part : parts) most += kMaxHeaderBytes + part.size() * kLongestCode / 8;
  buffer.resize(std::max(buffer.size(), most));

  BitWriter out{buffer.data()};
  out.write(0x0178, 16);  // deflate, at its fastest
  std::uint32_t checksum = 1;
  for (const ByteView& part : parts) {
    const std::vector<Stretch> stretches = findRuns(part);
    const std::vector<Code> codes = huffmanCode(countSymbols(part.data(), stretches), kLongestCode);
    out.write(&part + 1 == parts.end() ? 1 : 0, 1);
    out.write(2, 2);  // a block with its own codes
    writeCodes(codes, out);
    out =
        withWidestVectors([&] { return writeSymbols(part.data(), stretches, codes.data(), out); });
    if (!part.empty()) checksum = libdeflate_adler32(checksum, part.data(), part.size());
  }
  out.write(0, static_cast<int>((8 - out.count) % 8));
  for (int shift = 24; shift >= 0; shift -= 8) out.write(checksum >> shift & 0xff, 8);
  return {buffer.data(), out.next};
}

}  // namespace feltbake
