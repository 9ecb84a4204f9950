// A seam's pose as a vector of unknowns, which the search and the least-squares fit both vary.
#pragma once

#include "fit/least_squares.hpp"
#include "fit/seam.hpp"
#include "studio/settings.hpp"

namespace feltbake::fit {

/// The unknowns are a rotation vector in radians, and then these three.
enum PoseUnknown { kAmplitude = 3, kTwist, kInverseDistance, kPoseUnknowns };

/// The prior knowledge of those three. One photograph shows too little of the seam to fix them
/// all, so the fit prefers typical values, within the spread that real balls and cameras have.
struct PosePrior {
  Array3f mean{0.79F, 0.19F, 1 / Settings().distanceRadii};
  Array3f deviation{0.08F, 0.05F, 0.025F};
  Array3f min{0.55F, 0, 0.02F};
  Array3f max{1.05F, 0.4F, 0.35F};
};

inline VectorXf unknownsOf(const SeamPose& pose) {
  VectorXf unknowns = VectorXf::Zero(kPoseUnknowns);
  unknowns[kAmplitude] = static_cast<float>(pose.shape.amplitudeRad);
  unknowns[kTwist] = static_cast<float>(pose.shape.twistRad);
  unknowns[kInverseDistance] = 1 / pose.projection.distanceRadii;
  return unknowns;
}

/// Returns `pose` with these unknowns. The rotation vector is applied after the pose's rotation.
inline SeamPose withUnknowns(SeamPose pose, const VectorXf& unknowns) {
  const Vector3f half = unknowns.head<3>() / 2;
  pose.rotation =
      (Eigen::Quaternionf(1, half.x(), half.y(), half.z()) * pose.rotation).normalized();
  pose.shape.amplitudeRad = unknowns[kAmplitude];
  pose.shape.twistRad = unknowns[kTwist];
  pose.projection.distanceRadii = 1 / unknowns[kInverseDistance];
  return pose;
}

}  // namespace feltbake::fit
