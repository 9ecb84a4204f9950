// What wear, dirt and water do to a structure. No noise is taken here, and each place stands alone,
// so a shader that has the Structure can do the same.
#pragma once

#include "felt/structure.hpp"

namespace feltbake {

/// Each from 0 to 1.
struct Wear {
  Batch fluff{};  ///< fibres pulled loose; comes first
  Batch bald{};   ///< fibres gone; comes last
  Batch faded{};
  Batch dirt{};
  Batch pores;  ///< in the putty, which dirt brings out
  Batch grime;  ///< on the putty
};

struct Weathered {
  Wear wear;
  Batch water;     ///< 0 to 1
  Batch hollow;    ///< how far below its neighbours a site lies; about -1 to 1
  Batch density;   ///< 0.5 is the nap as baked
  Batch napScale;  ///< 1 is nap.heightMm
  Batch heightMm;
  Batch2 slope;
};

/// `isDisplaced` is as in SurfaceFacts.
Weathered weather(const Config& config, bool isDisplaced, const Structure& s);

/// The share of a print's ink that is left.
Batch inkLeft(const Config& config, const Structure& s, const Weathered& weathered);

/// The tallest and the shortest nap that `config` can grow, in units of nap.heightMm.
float tallestNapScale(const Config& config);
inline constexpr float kShortestNapScale = 0.06F;

}  // namespace feltbake
