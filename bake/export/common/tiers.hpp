// What each tier of export keeps. Sizes were chosen by eye, at the tier's own size on screen.
#pragma once

#include <array>
#include <functional>

#include "base/bytes.hpp"
#include "export/exports.hpp"

namespace feltbake {

struct TierLimits {
  std::size_t bytes;  ///< of a whole export; 0 for no limit
  int mapWidth;       ///< of an equirect map with detail as fine as a pixel
  int napWidth;
  int flatWidth;               ///< of a stock material's atlas
  int segments;                ///< of a mesh
  double fibreStepMm;          ///< to which the points of fibres are rounded
  int fibreStride;             ///< one point in so many is kept
  int screenPx;                ///< the size on screen that it is meant for
  std::size_t modelTriangles;  ///< that even a plain model keeps, to bend with its bones
  int modelFlatWidth;          ///< of a stock material's atlas on a model
};

inline const TierLimits& limitsOf(Tier tier) {
  static constexpr std::array<TierLimits, 3> kLimits = {{
      {500'000, 1024, 128, 768, 64, 0.1, 3, 200, 2000, 512},
      {3'000'000, 2048, 256, 2048, 144, 0.03, 1, 900, 12000, 1024},
      // The widest texture that nearly every WebGL 2 device takes.
      {0, 4096, 4096, 0, 0, 0.004, 1, 0, 0, 0},
  }};
  return kLimits[static_cast<std::size_t>(tier)];
}

/// JPEG's quality, from where noise turns to blocks to where more shows nothing.
inline constexpr int kWorstQuality = 35;
inline constexpr int kBestQuality = 92;

/// The largest whole number from `low` to `high` that `fits`, which holds for all below it too;
/// `low` - 1 if there is none.
inline int largestThatFits(int low, int high, const std::function<bool(int)>& fits) {
  if (fits(high)) return high;
  for (--low; high - low > 1;) {
    const int middle = (low + high) / 2;
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace feltbake
