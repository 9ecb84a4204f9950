// Reads and writes strand files. A strand is one fibre, stored as a polyline with a kind, a width
// and a colour.
#include "format/strand_file.hpp"

#include <cmath>

#include "base/limits.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kStrandMagic = "FELTSTR1";
constexpr float kMaxLengthMm = 1e4F;  ///< The limit on a width or a coordinate.

Strand readStrand(ByteReader& reader) {
  const auto points = reader.read<std::uint16_t>();
  const auto kind = reader.read<std::uint16_t>();
  Strand strand{
      static_cast<StrandKind>(kind), reader.read<float>(), reader.read<std::array<float, 3>>(), {}};
  if (points < 2 || points > limits::kStrandPoints) {
    throw inputError("a strand has {} points; 2 to {} are allowed", points, limits::kStrandPoints);
  }
  // The kind says whether a strand is a loop, a flyaway, fuzz and so on. `nap` is the enum's last
  // value.
  if (kind > static_cast<int>(StrandKind::nap)) throw inputError("unknown strand kind {}", kind);
  if (!(strand.widthMm > 0 && strand.widthMm < kMaxLengthMm)) {
    throw inputError("a strand is {} mm wide", strand.widthMm);
  }
  for (const float channel : strand.color) {
    if (!(channel >= 0 && channel <= 1)) throw inputError("a strand has a colour of {}", channel);
  }
  for (int i = 0; i < points; ++i) {
    for (const float mm : strand.pointsMm.emplace_back(reader.read<std::array<float, 3>>())) {
      if (!(std::abs(mm) < kMaxLengthMm)) throw inputError("a strand has a point at {} mm", mm);
    }
  }
  return strand;
}

}  // namespace

Bytes encodeStrands(const std::vector<Strand>& strands) {
  Bytes file(kStrandMagic.begin(), kStrandMagic.end());
  appendValue(file, static_cast<std::uint32_t>(strands.size()));
  for (const Strand& strand : strands) {
    appendValue(file, static_cast<std::uint16_t>(strand.pointsMm.size()));
    appendValue(file, static_cast<std::uint16_t>(strand.kind));
    appendValue(file, strand.widthMm);
    appendValue(file, strand.color);
    for (const auto& point : strand.pointsMm) appendValue(file, point);
  }
  return file;
}

std::vector<Strand> decodeStrands(ByteView file) {
  ByteReader reader(file);
  if (asText(reader.take(kStrandMagic.size())) != kStrandMagic)
    throw inputError("not a strand file");
  const auto count = reader.read<std::uint32_t>();
  if (count > limits::kStrands) {
    throw inputError("it has {} strands, over the limit of {}", count, limits::kStrands);
  }
  std::vector<Strand> strands;
  for (std::uint32_t i = 0; i < count; ++i) strands.push_back(readStrand(reader));
  if (reader.remaining() > 0) throw inputError("{} bytes follow its end", reader.remaining());
  return strands;
}

}  // namespace feltbake
