// The limits of each export tier. They were tuned by eye, at the tier's intended size on screen.
// Texture widths are in texels.
#pragma once

#include <array>
#include <functional>

#include "base/bytes.hpp"
#include "export/exports.hpp"

namespace feltbake {

struct TierLimits {
  std::size_t bytes;    ///< The size of a whole export, or 0 for no limit.
  int mapWidth;         ///< The width of an equirectangular map that has pixel-sized detail.
  int napWidth;         ///< The width of the nap tile.
  int stockAtlasWidth;  ///< The width of a stock material's atlas.
  int segments;         ///< The number of mesh quads around a ball.
  double fibreStepMm;   ///< The quantisation step of fibre positions.
  int fibreStride;      ///< Every nth point of a fibre is kept.
  int screenPx;         ///< The intended diameter or longest side on screen.
  /// Simplification stops at this many triangles unless the byte limit needs fewer, so that a
  /// simple model can still be skinned.
  std::size_t modelTriangles;
  int modelStockAtlasWidth;  ///< The width of a stock material's atlas on a model.
};

inline const TierLimits& limitsOf(Tier tier) {
  static constexpr std::array<TierLimits, 3> kLimits = {{
      // This is the small tier.
      {.bytes = 500'000,
       .mapWidth = 1024,
       .napWidth = 128,
       .stockAtlasWidth = 768,
       .segments = 64,
       .fibreStepMm = 0.1,
       .fibreStride = 3,
       .screenPx = 200,
       .modelTriangles = 2000,
       .modelStockAtlasWidth = 512},
      // This is the medium tier.
      {.bytes = 3'000'000,
       .mapWidth = 2048,
       .napWidth = 256,
       .stockAtlasWidth = 2048,
       .segments = 144,
       .fibreStepMm = 0.03,
       .fibreStride = 1,
       .screenPx = 900,
       .modelTriangles = 12000,
       .modelStockAtlasWidth = 1024},
      // The full tier uses the widest texture that nearly every WebGL 2 device supports. A zero
      // means that the tier sets no limit.
      {.bytes = 0,
       .mapWidth = 4096,
       .napWidth = 4096,
       .stockAtlasWidth = 0,
       .segments = 0,
       .fibreStepMm = 0.004,
       .fibreStride = 1,
       .screenPx = 0,
       .modelTriangles = 0,
       .modelStockAtlasWidth = 0},
  }};
  return kLimits[static_cast<std::size_t>(tier)];
}

/// The useful range of JPEG quality. Below it, noise turns into blocks; above it, nothing visibly
/// improves.
inline constexpr int kWorstQuality = 35;
inline constexpr int kBestQuality = 92;

/// Returns, by binary search, the largest integer from `low` to `high` for which `fits` is true, or
/// `low` - 1 if there is none. `fits` must also be true for every smaller number.
inline int largestThatFits(int low, int high, const std::function<bool(int)>& fits) {
  if (fits(high)) return high;
  for (--low; high - low > 1;) {
    const int middle = (low + high) / 2;
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace feltbake
