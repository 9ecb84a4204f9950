// Reads and writes loft.bin. The loft is the layer of sparse, loose fibres above the felt's dense
// surface. The file holds a magic string, the numbers of fibres and of points, all the points, and
// then one byte for each fibre's point count.
#include "format/loft_file.hpp"

#include <cmath>

namespace feltbake {
namespace {

constexpr std::string_view kLoftMagic = "FELTLOF1";
constexpr float kMaxCoordinateMm = 1e5F;
static_assert(sizeof(LoftPoint) == 24, "the file holds the points as they are in memory");

}  // namespace

Bytes encodeLoft(const Loft& loft) {
  Bytes file(kLoftMagic.begin(), kLoftMagic.end());
  appendValue(file, static_cast<std::uint32_t>(loft.pointCounts.size()));
  appendValue(file, static_cast<std::uint32_t>(loft.points.size()));
  file.reserve(file.size() + loft.points.size() * sizeof(LoftPoint) + loft.pointCounts.size());
  append(file, {reinterpret_cast<const std::uint8_t*>(loft.points.data()),
                loft.points.size() * sizeof(LoftPoint)});
  append(file, loft.pointCounts);
  return file;
}

Loft decodeLoft(ByteView file) {
  ByteReader reader(file);
  if (asText(reader.take(kLoftMagic.size())) != kLoftMagic) throw inputError("not a loft file");
  const auto fibres = reader.read<std::uint32_t>();
  const auto points = reader.read<std::uint32_t>();
  const ByteView records = reader.take(std::uint64_t{points} * sizeof(LoftPoint));
  const ByteView counts = reader.take(fibres);
  if (reader.remaining() > 0) throw inputError("{} bytes follow its end", reader.remaining());

  Loft loft{{counts.begin(), counts.end()}, std::vector<LoftPoint>(points)};
  std::copy(records.begin(), records.end(), reinterpret_cast<std::uint8_t*>(loft.points.data()));
  std::uint64_t total = 0;
  for (const std::uint8_t count : counts) {
    if (count < 2) throw inputError("a fibre has {} points; it needs at least 2", count);
    total += count;
  }
  if (total != points)
    throw inputError("its fibres have {} points in total, but the file holds {}", total, points);
  for (const LoftPoint& point : loft.points) {
    for (const float mm : point.positionMm) {
      if (!(std::abs(mm) < kMaxCoordinateMm)) throw inputError("a fibre has a point at {} mm", mm);
    }
  }
  return loft;
}

}  // namespace feltbake
