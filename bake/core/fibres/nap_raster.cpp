// Rasterises one horizontal slice of the nap tile, with antialiased lines in back-to-front order.
//
// In the tile, a point's `heightMm` holds a fraction of the nap's thickness, and not millimetres.
// It is negative inside the mat.
#include "fibres/nap.hpp"

#include <limits>
#include <numeric>

#include "base/widest.hpp"

namespace feltbake {
namespace {

/// A straight piece of a fibre, from (x, y) to (x + dx, y + dy). Lengths are in texels, and `z` is
/// a fraction of the nap's thickness.
struct Segment {
  float x, y, dx, dy;
  float radius;
  float z;
  float tone;  // The relative brightness; about 1.
};

/// Sorts by height with a counting sort. Segments in the same bucket keep their order, which is
/// harmless because a bucket is much thinner than a fibre.
std::vector<Segment> sortedByHeight(const std::vector<Segment>& segments) {
  constexpr int kSteps = 1024;
  float lowest = std::numeric_limits<float>::max();
  float highest = -lowest;
  for (const Segment& segment : segments) {
    lowest = std::min(lowest, segment.z);
    highest = std::max(highest, segment.z);
  }
  const float perZ = (kSteps - 1) / std::max(highest - lowest, 1e-6F);
  const auto stepOf = [&](const Segment& s) { return static_cast<int>((s.z - lowest) * perZ); };
  std::array<std::size_t, kSteps> starts{};
  for (const Segment& segment : segments) ++starts[stepOf(segment)];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
  std::vector<Segment> sorted(segments.size());
  for (const Segment& segment : segments) sorted[starts[stepOf(segment)]++] = segment;
  return sorted;
}

/// Clips `strands` to the heights from `low` to `high`, and returns the pieces, lowest first.
std::vector<Segment> clipStrands(const std::vector<NapFibre>& strands, float low, float high,
                                 float texelsPerMm) {
  std::vector<Segment> segments;
  for (const NapFibre& strand : strands) {
    const std::size_t steps = strand.points.size() - 1;
    for (std::size_t i = 0; i < steps; ++i) {
      const FibrePoint& a = strand.points[i];
      const FibrePoint& b = strand.points[i + 1];
      if (std::max(a.heightMm, b.heightMm) < low || std::min(a.heightMm, b.heightMm) >= high)
        continue;
      const float rise = b.heightMm - a.heightMm;
      // `enter` and `leave` are the fractions of the way from a to b that bound the clipped piece.
      const float enter = rise == 0 ? 0 : clamp01(((rise > 0 ? low : high) - a.heightMm) / rise);
      const float leave = rise == 0 ? 1 : clamp01(((rise > 0 ? high : low) - a.heightMm) / rise);
      const float middle = (enter + leave) / 2;
      const float along = (static_cast<float>(i) + middle) / static_cast<float>(steps);
      segments.push_back({mix(a.positionMm[0], b.positionMm[0], enter) * texelsPerMm,
                          mix(a.positionMm[1], b.positionMm[1], enter) * texelsPerMm,
                          (b.positionMm[0] - a.positionMm[0]) * (leave - enter) * texelsPerMm,
                          (b.positionMm[1] - a.positionMm[1]) * (leave - enter) * texelsPerMm,
                          mix(strand.rootWidthMm, strand.tipWidthMm, along) * texelsPerMm / 2,
                          a.heightMm + rise * middle,
                          strand.tone * (1 + strand.toneVariation * a.toneNoise)});
    }
  }
  return sortedByHeight(segments);
}

/// Returns the fraction of a box filter, centred at `at`, that lies between `from` and `to`.
float overlap(float at, float from, float to) {
  constexpr float kFiltersPerTexel = 1 / 1.1F;  // The filter is 1.1 texels wide.
  return clamp01((to - at) * kFiltersPerTexel + 0.5F) -
         clamp01((from - at) * kFiltersPerTexel + 0.5F);
}

int wrapped(int index, int size) {
  return index >= 0 && index < size ? index : (index % size + size) % size;
}

/// Coverage is computed for this many texels of a row at once, so that the loop vectorises.
constexpr int kLanes = 8;

/// Composites a segment over `texels`. Square ends let consecutive segments join without visible
/// overlaps. Round ends give a cone its circular cross-section.
template <bool HasRoundEnds>
void draw(const Segment& s, float light, int size, std::vector<std::array<float, 4>>& texels) {
  const float length = std::sqrt(s.dx * s.dx + s.dy * s.dy);
  const float cos = length > 1e-6F ? s.dx / length : 1;
  const float sin = length > 1e-6F ? s.dy / length : 0;
  // The channels are coverage, the cosine and sine of twice the angle, and brightness. Doubling the
  // angle lets opposite directions average to the same value.
  const std::array<float, 4> value = {1, cos * cos - sin * sin, 2 * cos * sin, light};
  // The margin adds the antialiasing filter's extent to the radius.
  const float margin = s.radius + 0.8F;
  // These two return the first and last texel that the segment touches along one axis.
  const auto first = [&](float start, float step) {
    return static_cast<int>(std::ceil(start + std::min(step, 0.0F) - margin - 0.5F));
  };
  const auto last = [&](float start, float step) {
    return static_cast<int>(std::floor(start + std::max(step, 0.0F) + margin - 0.5F));
  };
  const int left = first(s.x, s.dx);
  const int right = last(s.x, s.dx);
  const auto coverageAt = [&](float offsetX, float offsetY) {
    const float along = offsetX * cos + offsetY * sin;
    const float across = offsetY * cos - offsetX * sin;
    if constexpr (HasRoundEnds) {
      const float past = along - std::min(std::max(along, 0.0F), length);
      // A tip that is thinner than a texel also covers only part of the texel lengthwise.
      return overlap(std::sqrt(past * past + across * across), -s.radius, s.radius) *
             clamp01(2 * s.radius + length);
    }
    return overlap(across, -s.radius, s.radius) * overlap(along, 0, length);
  };
  const int top = first(s.y, s.dy);
  const int bottom = last(s.y, s.dy);
  for (int x = left; x <= right; x += kLanes) {
    const int firstColumn = wrapped(x, size);
    const int columns = std::min(right + 1 - x, kLanes);
    for (int y = top, row = wrapped(top, size); y <= bottom;
         ++y, row = row + 1 == size ? 0 : row + 1) {
      std::array<float, kLanes> coverage;
#pragma GCC unroll 1
      for (int i = 0; i < kLanes; ++i)
        coverage[i] =
            coverageAt(static_cast<float>(x + i) + 0.5F - s.x, static_cast<float>(y) + 0.5F - s.y);
      for (int i = 0, column = firstColumn; i < columns;
           ++i, column = column + 1 == size ? 0 : column + 1) {
        std::array<float, 4>& texel = texels[static_cast<std::size_t>(row) * size + column];
        for (int c = 0; c < 4; ++c) texel[c] = mix(texel[c], value[c], coverage[i]);
      }
    }
  }
}

}  // namespace

FloatImage rasterizeNapLayer(const std::vector<NapFibre>& strands, const NapConfig& nap,
                             double tileMm, int layer) {
  const float thickness = 1 / static_cast<float>(nap.layers - 1);
  const float high = static_cast<float>(layer) * thickness;
  const float low = layer == 0 ? -1 : static_cast<float>(layer - 1) * thickness;
  const int size = nap.resolution;
  const bool isCones = nap.style == NapStyle::cones;
  // The mat is opaque. Its background stands for deeper fibres, which are in shade.
  // The values are {coverage, no direction in two channels, brightness}.
  constexpr std::array<float, 4> kDeepMat = {1, 0, 0, 0.42F};
  std::vector<std::array<float, 4>> texels(static_cast<std::size_t>(size) * size,
                                           layer == 0 ? kDeepMat : std::array<float, 4>{});
  for (const Segment& segment :
       clipStrands(strands, low, high, static_cast<float>(size / tileMm))) {
    // Fibres darken with depth below the top of the mat, down to a minimum. Tuned by eye.
    const float light = segment.tone * std::max(1 + 2.8F * std::min(segment.z, 0.0F), 0.45F);
    // withWidestVectors() runs the lambda with the widest SIMD instructions available.
    withWidestVectors([&] {
      isCones ? draw<true>(segment, light, size, texels)
              : draw<false>(segment, light, size, texels);
    });
  }
  FloatImage image(size, size, 4);
  for (int c = 0; c < 4; ++c) {
    for (std::size_t i = 0; i < texels.size(); ++i)
      image.values[c * texels.size() + i] = texels[i][c];
  }
  return image;
}

}  // namespace feltbake
