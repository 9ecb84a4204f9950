#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include "base/batch.hpp"

namespace feltbake {

using Vector = Eigen::Vector3d;

inline std::array<double, 3> toArray(const Vector& v) {
  return {v.x(), v.y(), v.z()};
}

inline Vector toVector(const std::array<double, 3>& a) {
  return {a[0], a[1], a[2]};
}

inline Vector vectorAt(const Batch3& batch, int i) {
  return {batch[0][i], batch[1][i], batch[2][i]};
}

}  // namespace feltbake
