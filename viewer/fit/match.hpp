// Makes a twin look like its photograph, by drawing it, measuring both, and adjusting it in turns.
#pragma once

#include "fit/find_pose.hpp"
#include "fit/twin.hpp"

namespace feltbake::fit {

struct Match {
  Twin twin;
  BallImage image;       ///< The twin's picture, in the same crop as the photograph.
  float colorError = 0;  ///< The mean ΔE between the two, on patches of felt.
};

/// The config keys that matchPhotograph() sets.
Names fittedKeys();

/// Fits everything but the pose. `photographScale` is the crop's size relative to the photograph.
/// `onProgress` receives values from 0 to 1. This needs a current OpenGL context.
Match matchPhotograph(const BallImage& photograph, float photographScale,
                      const PoseEstimate& estimate, const std::function<void(double)>& onProgress);

}  // namespace feltbake::fit
