// The limits of each export tier. They were tuned by eye, at the tier's intended size on screen.
#pragma once

#include <array>
#include <functional>

#include "base/bytes.hpp"
#include "export/exports.hpp"

namespace feltbake {

struct TierLimits {
  std::size_t bytes;           ///< The size of a whole export, or 0 for no limit.
  int mapWidth;                ///< The width of an equirectangular map that has pixel-sized detail.
  int napWidth;                ///< The width of the nap tile.
  int flatWidth;               ///< The width of a stock material's atlas.
  int segments;                ///< The number of mesh quads around a ball.
  double fibreStepMm;          ///< The quantisation step of fibre positions.
  int fibreStride;             ///< Every nth point of a fibre is kept.
  int screenPx;                ///< The intended size on screen.
  std::size_t modelTriangles;  ///< The count that even a simple model keeps, for skinning.
  int modelFlatWidth;          ///< The width of a stock material's atlas on a model.
};

inline const TierLimits& limitsOf(Tier tier) {
  static constexpr std::array<TierLimits, 3> kLimits = {{
      {500'000, 1024, 128, 768, 64, 0.1, 3, 200, 2000, 512},
      {3'000'000, 2048, 256, 2048, 144, 0.03, 1, 900, 12000, 1024},
      // The full tier uses the widest texture that nearly every WebGL 2 device supports.
      {0, 4096, 4096, 0, 0, 0.004, 1, 0, 0, 0},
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
