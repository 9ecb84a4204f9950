// Spatial queries on a mesh. `Sites` is a batch of surface points with their tangent frames, and a
// `Batch3` holds one vector for each, indexed as [component][site].
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "surface/mesh/box_tree.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/sites.hpp"

namespace feltbake::meshing {

/// A point on a mesh, in barycentric coordinates.
struct MeshPoint {
  std::uint32_t triangle = 0;
  Vector2f weights = Vector2f::Zero();  ///< The weights of the second and third corners.
};

inline MeshPoint meshPointOf(const Sites& sites, int i) {
  return {sites.triangle[i], {sites.weights[0][i], sites.weights[1][i]}};
}

inline Vector3f vector3fAt(const Batch3& batch, int i) {
  return {batch[0][i], batch[1][i], batch[2][i]};
}

inline void store(const Vector3f& value, Batch3& batch, int i) {
  batch[0][i] = value.x();
  batch[1][i] = value.y();
  batch[2][i] = value.z();
}

/// Returns the distance along `direction` at which a ray hits either side of the triangle, or a
/// negative value for a miss. This is Möller and Trumbore 1997, with the triangle slightly enlarged
/// so that no ray slips between neighbours.
inline float intersectTriangle(const Vector3f& origin, const Vector3f& direction,
                               const std::array<Vector3f, 3>& p) {
  constexpr float kEdgeTolerance = 1e-5F;
  const Vector3f a = p[1] - p[0];
  const Vector3f b = p[2] - p[0];
  const Vector3f directionCrossB = cross(direction, b);
  const float determinant = dot(a, directionCrossB);
  if (determinant == 0) return -1;
  const Vector3f offsetCrossA = cross(origin - p[0], a);
  const float u = dot(origin - p[0], directionCrossB) / determinant;
  const float v = dot(direction, offsetCrossA) / determinant;
  return u >= -kEdgeTolerance && v >= -kEdgeTolerance && u + v <= 1 + kEdgeTolerance
             ? dot(b, offsetCrossA) / determinant
             : -1;
}

/// A DrawMesh with its spatial queries. Each BVH is built when it is first needed.
class Shape {
 public:
  /// The partial derivatives of position with respect to u and v.
  struct UvDerivatives {
    Vector3f perUMm = Vector3f::Zero();
    Vector3f perVMm = Vector3f::Zero();
  };

  explicit Shape(std::shared_ptr<const DrawMesh> mesh);

  [[nodiscard]] const DrawMesh& mesh() const { return *mesh_; }
  [[nodiscard]] const Box& boxMm() const { return boxMm_; }
  [[nodiscard]] double areaMm2() const { return areasMm2_.back(); }
  /// Returns the square root of the surface area that a whole map would cover at the mean texel
  /// density.
  [[nodiscard]] double mapSideMm() const { return mapSideMm_; }

  template <class Field>
  [[nodiscard]] std::array<Field, 3> corners(std::uint32_t triangle,
                                             Field DrawVertex::*field) const {
    return cornersOf(mesh_->vertices, mesh_->triangles[triangle], field);
  }
  /// Returns a vertex field interpolated at `point`.
  template <class Field>
  [[nodiscard]] Field at(const MeshPoint& point, Field DrawVertex::*field) const {
    return blend(corners(point.triangle, field), point.weights);
  }
  [[nodiscard]] Vector3f normalAt(const MeshPoint& point) const {
    return unitOr(at(point, &DrawVertex::normal), corners(point.triangle, &DrawVertex::normal)[0]);
  }
  /// Writes the position and tangent frame at `point` to element `i` of `sites`.
  void setSite(MeshPoint point, Sites& sites, int i) const;
  /// Returns a triangle's dP/du and dP/dv. If the triangle has no area in UV space, returns those
  /// of a square texel of the mean size.
  [[nodiscard]] UvDerivatives uvDerivativesOf(std::uint32_t triangle) const;

  /// Returns the nearest point on the mesh. The search starts from the triangle `guess`, and is
  /// faster if that triangle is near.
  [[nodiscard]] MeshPoint nearestTo(const Vector3f& pointMm, std::uint32_t guess = 0) const;
  /// Returns the point on the mesh whose UV is nearest to `uv`.
  [[nodiscard]] MeshPoint nearestToUv(const Vector2f& uv, std::uint32_t guess = 0) const;
  /// Works like nearestToUv(), but within one triangle.
  [[nodiscard]] MeshPoint nearestOnUvTriangle(const Vector2f& uv, std::uint32_t triangle) const;
  /// Maps three uniform random numbers, from 0 to 1, to a point that is uniformly distributed by
  /// area.
  [[nodiscard]] MeshPoint samplePoint(const std::array<double, 3>& randoms) const;
  /// Returns whether a ray from `pointMm` along (0, 0, zSign) hits the mesh more than `gapMm` away.
  /// `zSign` is 1 or -1.
  [[nodiscard]] bool isHidden(const Vector3f& pointMm, float zSign, float gapMm) const;
  /// Returns whether a ray hits either side of a triangle for which `canBlock` returns true.
  [[nodiscard]] bool isBlocked(const Vector3f& originMm, const Vector3f& direction,
                               const std::function<bool(std::uint32_t)>& canBlock) const;
  /// Returns the first point, within `lengthMm`, at which a ray hits the front of a triangle.
  /// `direction` is a unit vector. The ray ignores a hit if `accepts(triangle, distanceMm)` is
  /// false.
  [[nodiscard]] std::optional<MeshPoint> firstFrontHit(
      const Vector3f& originMm, const Vector3f& direction, float lengthMm,
      const std::function<bool(std::uint32_t, float)>& accepts) const;

 private:
  [[nodiscard]] const BoxTree& tree() const;

  std::shared_ptr<const DrawMesh> mesh_;
  Box boxMm_;
  std::vector<double> areasMm2_;  ///< The cumulative area of the triangles.
  double mapSideMm_ = 0;
  mutable std::once_flag hasTree_, hasUvTree_;
  mutable BoxTree tree_, uvTree_;  ///< The BVHs over the triangles in 3D and in UV space.
};

}  // namespace feltbake::meshing
