// The seam as it appears in an image: its pose, and its cross-sections.
#pragma once

#include "fit/ball_image.hpp"

namespace feltbake::fit {

/// Everything that decides where the seam's centreline lies in an image.
struct SeamPose {
  Projection projection;
  Eigen::Quaternionf rotation;  ///< The rotation from the ball's frame to the camera's.
  SeamConfig shape;             ///< Only the curve's amplitude and twist are used.
};

/// A point of the centreline in the camera's frame, with the unit vectors along and across it.
struct SeamPoint {
  double parameter;  ///< The curve's t.
  Vector3f normal;
  Vector3f along;
  Vector3f across;
};

/// Returns the point of the centreline at the curve's t.
SeamPoint seamPointAt(const SeamPose& pose, double parameter);
/// Returns points about 1.5 mm apart along the whole centreline.
std::vector<SeamPoint> seamPoints(const SeamPose& pose);

/// Returns the four rotations, in the ball's frame, that map the seam onto itself.
std::array<Eigen::Quaternionf, 4> seamSymmetries();
/// Returns the smallest angle between two poses of a ball, allowing for those symmetries.
float degreesBetween(const Eigen::Quaternionf& a, const Eigen::Quaternionf& b);

/// How the putty differs from the felt around it.
enum class SeamCue : std::uint8_t { paler, lighter, darker };

/// Returns how much each pixel looks like putty by that cue: 0 on felt, and up to about 1.
/// `plainFelt` comes from plainFeltOf().
Plane seamEvidence(const BallImage& image, const ColorImage& plainFelt, SeamCue cue);

/// One measured cross-section of the putty.
struct SeamSection {
  SeamPoint point;  ///< The point of the centreline at which the measurement was made.
  Vector2f pixel;   ///< The middle of the putty in the image.
  float offsetMm;   ///< The distance across the seam, from `point` to that middle.
  float widthMm;
  float facing;  ///< The cosine of the view angle.
};

/// The cross-sections at which putty was found, in order along the seam.
using SeamTrace = std::vector<SeamSection>;

/// Looks for the putty near each point of the centreline that faces the camera.
SeamTrace traceSeam(const Plane& evidence, const SeamPose& pose);

/// Returns a mask of the pixels within `halfWidthMm` of the traced middle of the putty. Where the
/// trace has gaps, the centreline is used.
Plane seamMask(const BallImage& image, const SeamPose& pose, const SeamTrace& trace,
               float halfWidthMm);

}  // namespace feltbake::fit
