// Locates the ball in a photograph, and finds its pose.
#pragma once

#include "fit/find_pose.hpp"
#include "fit/photograph.hpp"

namespace feltbake::fit {

struct LocatedBall {
  Photograph::Crop crop;
  PoseEstimate estimate;
  Names doubts;  ///< The reasons, if there are any, for which the fit is uncertain.
};

/// Uses the outline `given`, in the photograph's pixels, or searches for the ball if there is none.
/// Throws if there is no ball, if the ball is too small, or if it shows no seam.
LocatedBall locateBall(const Photograph& photograph, const std::optional<Circle>& given);

}  // namespace feltbake::fit
