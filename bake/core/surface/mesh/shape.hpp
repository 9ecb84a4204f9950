#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "surface/mesh/box_tree.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/sites.hpp"

namespace feltbake::meshing {

/// A point of a mesh.
struct Place {
  std::uint32_t triangle = 0;
  Vector2f weights = Vector2f::Zero();  ///< of its second and third corners
};

inline Place placeOf(const Sites& sites, int i) {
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

/// How far along `direction` a ray meets the triangle, from either side; negative if it misses.
/// Möller and Trumbore 1997, widened a little so that no ray slips between neighbours.
inline float rayMeets(const Vector3f& origin, const Vector3f& direction,
                      const std::array<Vector3f, 3>& p) {
  constexpr float kSlack = 1e-5F;
  const Vector3f a = p[1] - p[0];
  const Vector3f b = p[2] - p[0];
  const Vector3f across = cross(direction, b);
  const float volume = dot(a, across);
  if (volume == 0) return -1;
  const Vector3f up = cross(origin - p[0], a);
  const float u = dot(origin - p[0], across) / volume;
  const float v = dot(direction, up) / volume;
  return u >= -kSlack && v >= -kSlack && u + v <= 1 + kSlack ? dot(b, up) / volume : -1;
}

/// A DrawMesh, and the searches over it. Each index is built when it is first needed.
class Shape {
 public:
  /// How the position changes with u and v.
  struct Slopes {
    Vector3f perUMm = Vector3f::Zero();
    Vector3f perVMm = Vector3f::Zero();
  };

  explicit Shape(std::shared_ptr<const DrawMesh> mesh);

  [[nodiscard]] const DrawMesh& mesh() const { return *mesh_; }
  [[nodiscard]] const Box& boxMm() const { return boxMm_; }
  [[nodiscard]] double areaMm2() const { return areasMm2_.back(); }
  /// The side of a square with the area that the whole map would have, at the mean density.
  [[nodiscard]] double mapSideMm() const { return mapSideMm_; }

  template <class Field>
  [[nodiscard]] std::array<Field, 3> corners(std::uint32_t triangle,
                                             Field DrawVertex::*field) const {
    return cornersOf(mesh_->vertices, mesh_->triangles[triangle], field);
  }
  template <class Field>
  [[nodiscard]] Field at(Place place, Field DrawVertex::*field) const {
    return blend(corners(place.triangle, field), place.weights);
  }
  [[nodiscard]] Vector3f normalAt(Place place) const {
    return unitOr(at(place, &DrawVertex::normal), corners(place.triangle, &DrawVertex::normal)[0]);
  }
  void setSite(Place place, Sites& sites, int i) const;
  /// Those of a square texel of the mean size, where the triangle has no area in the map.
  [[nodiscard]] Slopes slopesOf(std::uint32_t triangle) const;

  /// `guess` is a triangle that may be near.
  [[nodiscard]] Place nearestTo(const Vector3f& pointMm, std::uint32_t guess = 0) const;
  /// The place whose UV is nearest.
  [[nodiscard]] Place nearestToUv(const Vector2f& uv, std::uint32_t guess = 0) const;
  [[nodiscard]] Place placeOnUvTriangle(const Vector2f& uv, std::uint32_t triangle) const;
  /// Even `draws`, from 0 to 1, give places that are even over the area.
  [[nodiscard]] Place placeFrom(const std::array<double, 3>& draws) const;
  /// Whether any of the mesh is more than `gapMm` from `pointMm` toward `way` (1 or -1) along Z.
  [[nodiscard]] bool isHidden(const Vector3f& pointMm, float way, float gapMm) const;
  /// Returns whether a ray hits either side of a triangle for which `canBlock` returns true.
  [[nodiscard]] bool isBlocked(const Vector3f& originMm, const Vector3f& direction,
                               const std::function<bool(std::uint32_t)>& canBlock) const;
  /// Where a ray along the unit vector `way` first meets the front of a triangle, within
  /// `lengthMm`. It passes through those that `counts`, given the triangle and the distance, turns
  /// down.
  [[nodiscard]] std::optional<Place> firstFacing(
      const Vector3f& fromMm, const Vector3f& way, float lengthMm,
      const std::function<bool(std::uint32_t, float)>& counts) const;

 private:
  [[nodiscard]] const BoxTree& tree() const;

  std::shared_ptr<const DrawMesh> mesh_;
  Box boxMm_;
  std::vector<double> areasMm2_;  ///< a running sum over the triangles
  double mapSideMm_ = 0;
  mutable std::once_flag hasTree_, hasUvTree_;
  mutable BoxTree tree_, uvTree_;
};

}  // namespace feltbake::meshing
