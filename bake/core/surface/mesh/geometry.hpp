// Triangles, bounding boxes and tangent vectors, as the mesh code uses them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#include "base/portable_math.hpp"
#include "base/vector.hpp"

namespace feltbake {

/// Three vertex indices, in anticlockwise order as seen from outside.
using Triangle = std::array<std::uint32_t, 3>;

namespace meshing {

inline constexpr std::uint32_t kNone = 0xffffffff;  ///< A missing index.
/// Larger than any real distance.
inline constexpr float kFar = std::numeric_limits<float>::max();

/// Returns the bytes of a value as an array of 32-bit elements. This stands in for std::bit_cast,
/// which refuses Eigen's vectors.
template <class Element, class T>
std::array<Element, sizeof(T) / 4> wordsOf(const T& value) {
  static_assert(sizeof(Element) == 4 && sizeof(T) % 4 == 0);
  std::array<Element, sizeof(T) / 4> words;
  // Eigen's fixed-size vectors hold only their coefficients, although they are not formally
  // trivially copyable.
  std::memcpy(words.data(), static_cast<const void*>(&value), sizeof(T));
  return words;
}

/// Returns `a` normalised, or `fallback` if `a` is too short to normalise.
inline Vector3f unitOr(const Vector3f& a, const Vector3f& fallback) {
  const float magnitude = length(a);
  if (magnitude > 1e-15F) return a * (1 / magnitude);
  return fallback;
}

inline Vector3f unitOrZero(const Vector3f& a) {
  return unitOr(a, Vector3f::Zero());
}

/// Returns `a` projected onto the plane that is perpendicular to the unit vector `normal`.
inline Vector3f projectOntoPlane(const Vector3f& a, const Vector3f& normal) {
  return a - normal * dot(a, normal);
}

/// Returns an arbitrary unit vector that is perpendicular to `normal`.
inline Vector3f anyTangent(const Vector3f& normal) {
  return unitOr(cross(std::abs(normal.y()) < 0.9F ? Vector3f{0, 1, 0} : Vector3f{0, 0, -1}, normal),
                {1, 0, 0});
}

/// Returns the unit tangent that is closest in direction to `a`, or any tangent if `a` is parallel
/// to the normal.
inline Vector3f tangentToward(const Vector3f& a, const Vector3f& normal) {
  const Vector3f projected = projectOntoPlane(a, normal);
  const float magnitude = length(projected);
  if (square(magnitude) > 1e-8F * dot(a, a) + 1e-30F) return projected * (1 / magnitude);
  return anyTangent(normal);
}

/// Returns the parameter, from 0 to 1, of the point on the segment that is nearest to `point`.
template <class V>
float nearestOnSegment(const V& point, const V& from, const V& to) {
  const V along = to - from;
  return clamp01(dot(point - from, along) / (dot(along, along) + 1e-30F));
}

/// An axis-aligned bounding box, which is initially empty.
struct Box {
  Vector3f low = {kFar, kFar, kFar};
  Vector3f high = {-kFar, -kFar, -kFar};

  void add(const Box& b) {
    low = low.cwiseMin(b.low);
    high = high.cwiseMax(b.high);
  }
  void add(const Vector3f& point) { add(Box{point, point}); }
  void add(const Vector2f& point) { add(Vector3f{point.x(), point.y(), 0}); }
  [[nodiscard]] Vector3f size() const { return high - low; }
  [[nodiscard]] Vector3f centre() const { return (high + low) * 0.5F; }
  [[nodiscard]] int longestAxis() const {
    const Vector3f s = size();
    return s.x() >= s.y() && s.x() >= s.z() ? 0 : s.y() >= s.z() ? 1 : 2;
  }
  [[nodiscard]] float longestSide() const { return size()[longestAxis()]; }
  [[nodiscard]] bool touches(const Box& b) const {
    return low.x() <= b.high.x() && b.low.x() <= high.x() && low.y() <= b.high.y() &&
           b.low.y() <= high.y() && low.z() <= b.high.z() && b.low.z() <= high.z();
  }
  [[nodiscard]] float squaredDistanceTo(const Vector3f& p) const {
    const Vector3f gap = p - p.cwiseMax(low).cwiseMin(high);
    return dot(gap, gap);
  }
};

template <class V>
Box boxOf(const std::array<V, 3>& corners) {
  Box box;
  for (const V& corner : corners) box.add(corner);
  return box;
}

/// Returns the triangle's normal, scaled to twice its area.
inline Vector3f areaVector(const std::array<Vector3f, 3>& p) {
  return cross(p[1] - p[0], p[2] - p[0]);
}

/// Returns twice the signed area. It is negative if the triangle appears anticlockwise in an image,
/// where v increases downward.
inline float signedArea(const std::array<Vector2f, 3>& p) {
  return cross(p[1] - p[0], p[2] - p[0]);
}

/// Interpolates across a triangle. `weights` are the barycentric weights of the second and third
/// corners.
template <class V>
V blend(const std::array<V, 3>& corners, const Vector2f& weights) {
  return corners[0] + (corners[1] - corners[0]) * weights.x() +
         (corners[2] - corners[0]) * weights.y();
}

/// Returns one field of each of a triangle's three vertices.
template <class Vertex, class Field>
std::array<Field, 3> cornersOf(const std::vector<Vertex>& vertices, const Triangle& triangle,
                               Field Vertex::*field) {
  return {vertices[triangle[0]].*field, vertices[triangle[1]].*field, vertices[triangle[2]].*field};
}

}  // namespace meshing
}  // namespace feltbake
