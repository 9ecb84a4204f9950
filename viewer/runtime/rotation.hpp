#pragma once

#include <Eigen/Geometry>

namespace feltbake {

/// Returns the shortest rotation from one direction to another. Eigen's FromTwoVectors() does the
/// same, but instantiates a singular value decomposition, which takes ten seconds to compile.
inline Eigen::Quaternionf rotationBetween(Eigen::Vector3f from, Eigen::Vector3f to) {
  from.normalize();
  to.normalize();
  // Between opposite vectors, any half turn will do.
  constexpr float kMinSum = 1e-5F;
  const Eigen::Vector3f sum = from + to;
  const Eigen::Vector3f halfway = sum.norm() > kMinSum ? sum.normalized() : from.unitOrthogonal();
  const Eigen::Vector3f axis = from.cross(halfway);
  return Eigen::Quaternionf(from.dot(halfway), axis.x(), axis.y(), axis.z()).normalized();
}

}  // namespace feltbake
