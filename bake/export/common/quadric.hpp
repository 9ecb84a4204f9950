// The squared error of a vertex against the faces that it stands for, in position and in normal:
// Hoppe 1999, "New quadric metric for simplifying meshes with appearance attributes".
#pragma once

#include "base/vector.hpp"

namespace feltbake {

class Quadric {
 public:
  using Point = Vector3d;

  /// Adds the error `weight` (slope · position + offset)².
  void addPlane(const Point& slope, double offset, double weight) {
    const Eigen::Vector4d plane(slope.x(), slope.y(), slope.z(), offset);
    position_ += weight * plane * plane.transpose();
  }

  /// Adds the error `weight` |position - point|².
  void addPoint(const Point& point, double weight) {
    for (int axis = 0; axis < 3; ++axis) addPlane(Point::Unit(axis), -point[axis], weight);
  }

  /// Adds the error `weight` |slopes · position + offsets - normal|².
  void addNormals(const Eigen::Matrix3d& slopes, const Point& offsets, double weight) {
    for (int axis = 0; axis < 3; ++axis) addPlane(slopes.row(axis), offsets[axis], weight);
    normal_.leftCols<3>() += weight * slopes;
    normal_.col(3) += weight * offsets;
    normalWeight_ += weight;
  }

  Quadric& operator+=(const Quadric& other) {
    position_ += other.position_;
    normal_ += other.normal_;
    normalWeight_ += other.normalWeight_;
    return *this;
  }

  /// `normal` is a unit vector.
  [[nodiscard]] double errorAt(const Point& position, const Point& normal) const {
    const Eigen::Vector4d p(position.x(), position.y(), position.z(), 1);
    return std::max(p.dot(position_ * p) - 2 * normal.dot(normal_ * p) + normalWeight_, 0.0);
  }

 private:
  // These are the error's coefficients, not a position and a normal. With p = (position, 1), the
  // error is pᵀ position_ p - 2 normalᵀ normal_ p + normalWeight_.
  Eigen::Matrix4d position_ = Eigen::Matrix4d::Zero();
  Eigen::Matrix<double, 3, 4> normal_ = Eigen::Matrix<double, 3, 4>::Zero();
  double normalWeight_ = 0;
};

}  // namespace feltbake
