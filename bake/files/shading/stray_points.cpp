#include "shading/stray_points.hpp"

#include <numeric>

#include "base/portable_math.hpp"
#include "shading/stray_kind.hpp"

namespace feltbake {

std::vector<Vector3f> rootNormals(const std::vector<Strand>& strands, const Surface& surface) {
  std::vector<Vector3d> roots;
  for (const Strand& strand : strands)
    roots.push_back({strand.pointsMm[0][0], strand.pointsMm[0][1], strand.pointsMm[0][2]});
  std::vector<Vector3f> normals;
  for (std::size_t first = 0; first < roots.size(); first += kBatch) {
    const std::size_t count = std::min<std::size_t>(kBatch, roots.size() - first);
    // sitesNear() finds the nearest points of the surface, for up to kBatch points at once. A
    // Batch3 holds their x, y and z components as three arrays.
    const Batch3 found = surface.sitesNear({&roots[first], count}).normal;
    for (std::size_t i = 0; i < count; ++i)
      normals.emplace_back(found[0][i], found[1][i], found[2][i]);
  }
  return normals;
}

Loft straysAsLoft(const std::vector<Strand>& strays, const Surface& surface) {
  const std::vector<Vector3f> normals = rootNormals(strays, surface);
  std::vector<std::size_t> order(strays.size());
  std::iota(order.begin(), order.end(), 0);
  // Shuffle the strays, so that any prefix of them is an even sample.
  Random random(/*seed=*/0, /*stream=*/0);
  for (std::size_t i = strays.size(); i > 1; --i) std::swap(order[i - 1], order[random.bits() % i]);
  const auto byteOf = [](float value) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(value, 0.0F, 255.0F)));
  };
  Loft loft;
  for (const std::size_t index : order) {
    const Strand& strand = strays[index];
    // The loft stores a point count in one byte, so a longer strand is resampled.
    const std::size_t count = std::min<std::size_t>(strand.pointsMm.size(), 255);
    const Vector3f& root = normals[index];
    loft.pointCounts.push_back(static_cast<std::uint8_t>(count));
    for (std::size_t i = 0; i < count; ++i) {
      LoftPoint& point = loft.points.emplace_back();
      point.positionMm = strand.pointsMm[i * (strand.pointsMm.size() - 1) / (count - 1)];
      for (int c = 0; c < 3; ++c)
        point.normal[c] = static_cast<std::int8_t>(std::lround(127 * root[c]));
      // A point stores its colour as the square root of each linear channel, in 8 bits.
      point.color = packedColor(strand.color);
      storeStrayKind(point, strand.kind);
      point.width = byteOf(strand.widthMm / kLoftWidthStepMm);
    }
  }
  return loft;
}

std::vector<Strand> strandsOf(const Loft& loft) {
  std::vector<Strand> strands;
  const LoftPoint* points = loft.points.data();
  for (const int count : loft.pointCounts) {
    const LoftPoint& middle = points[count / 2];
    Strand& strand = strands.emplace_back();
    strand.widthMm = static_cast<float>(std::max<int>(middle.width, 1)) * kLoftWidthStepMm;
    // The loft stores the square root of each linear channel in a byte.
    for (int c = 0; c < 3; ++c) strand.color[c] = square(static_cast<float>(middle.color[c]) / 255);
    for (int i = 0; i < count; ++i) strand.pointsMm.push_back(points++->positionMm);
  }
  return strands;
}

}  // namespace feltbake
