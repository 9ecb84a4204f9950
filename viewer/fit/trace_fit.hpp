// Fits a pose to the cross-sections of a traced seam.
#pragma once

#include "fit/seam.hpp"

namespace feltbake::fit {

struct TraceFit {
  SeamPose pose;
  float misfitMm2;     ///< How far the cross-sections miss the centreline, as a sum of squares.
  float deviationDeg;  ///< The standard deviation of the rotation.
};

/// Fits the pose to the middles of the cross-sections, which were traced from the pose `start`. The
/// ball's disc may move a little from `measured`, because light and fuzz bias the outline.
TraceFit fitToTrace(const SeamTrace& trace, const SeamPose& start, const Circle& measured);

}  // namespace feltbake::fit
