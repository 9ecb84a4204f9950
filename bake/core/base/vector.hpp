// Eigen's vectors are the project's vector types. Their default constructors do not zero them, and
// `auto` or a lambda's deduced return type holds an unevaluated expression, so always name the
// type.
#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <cmath>

#include "base/batch.hpp"

namespace feltbake {

using Eigen::Vector2d;
using Eigen::Vector2f;
using Eigen::Vector3d;
using Eigen::Vector3f;

/// Returns the dot product, summed from x to z. Eigen's dot() and norm() sum in another order, so
/// swapping one for the other changes the baked bytes.
template <class A, class B>
inline typename A::Scalar dot(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b) {
  static_assert(A::SizeAtCompileTime == 2 || A::SizeAtCompileTime == 3);
  static_assert(int{A::SizeAtCompileTime} == int{B::SizeAtCompileTime});
  const typename A::PlainObject& p = a.derived();
  const typename A::PlainObject& q = b.derived();
  if constexpr (A::SizeAtCompileTime == 2) {
    return p.x() * q.x() + p.y() * q.y();
  } else {
    return p.x() * q.x() + p.y() * q.y() + p.z() * q.z();
  }
}

template <class A>
inline typename A::Scalar length(const Eigen::MatrixBase<A>& a) {
  const typename A::PlainObject& p = a.derived();
  return std::sqrt(dot(p, p));
}

/// Returns the cross product, which for 2D vectors is a scalar.
template <class A, class B>
inline auto cross(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b) {
  const typename A::PlainObject& p = a.derived();
  const typename A::PlainObject& q = b.derived();
  if constexpr (A::SizeAtCompileTime == 2) {
    return p.x() * q.y() - p.y() * q.x();
  } else {
    return p.cross(q);
  }
}

/// Returns element `i` of a batch in double precision.
inline Vector3d vectorAt(const Batch3& batch, int i) {
  return {batch[0][i], batch[1][i], batch[2][i]};
}

}  // namespace feltbake
