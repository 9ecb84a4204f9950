// Finds a ball's rotation, the shape of its seam and the camera's distance, from the seam alone.
#pragma once

#include "fit/seam.hpp"

namespace feltbake::fit {

struct PoseEstimate {
  SeamPose pose;
  SeamCue cue;  ///< The cue by which the seam was found.
  /// The fraction of the visible centreline along which putty was found, from 0 to 1.
  float support = 0;
  float misfitMm2 = 0;     ///< How far the cross-sections miss the centreline, as a sum of squares.
  float deviationDeg = 0;  ///< The standard deviation of the rotation.
  bool hasRival = false;   ///< Whether a clearly different pose fits about as well.
};

/// Returns the best pose. Its support is low if the image shows no seam.
PoseEstimate findPose(const BallImage& image);

}  // namespace feltbake::fit
