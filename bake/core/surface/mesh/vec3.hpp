// Vectors as plain floats, so that a vertex can be hashed, stored and uploaded as it is.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "base/portable_math.hpp"

namespace feltbake {

struct Vec2 {
  float x = 0, y = 0;

  bool operator==(const Vec2&) const = default;
  friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec2 operator*(Vec2 a, float k) { return {a.x * k, a.y * k}; }
  friend float dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
  friend float cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
  friend float length(Vec2 a) { return std::sqrt(dot(a, a)); }
};

struct Vec3 {
  float x = 0, y = 0, z = 0;

  bool operator==(const Vec3&) const = default;
  float operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  Vec3& operator+=(Vec3 b) { return *this = *this + b; }
  friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec3 operator*(Vec3 a, float k) { return {a.x * k, a.y * k, a.z * k}; }
  friend float dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Vec3 cross(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend float length(Vec3 a) { return std::sqrt(dot(a, a)); }
};

/// Indices of vertices, anticlockwise from outside.
using Triangle = std::array<std::uint32_t, 3>;

namespace meshing {

inline constexpr std::uint32_t kNone = 0xffffffff;
inline constexpr float kFar = std::numeric_limits<float>::max();

inline Vec3 toVec3(const std::array<double, 3>& a) {
  return {static_cast<float>(a[0]), static_cast<float>(a[1]), static_cast<float>(a[2])};
}

inline std::array<double, 3> toDoubles(Vec3 a) {
  return {a.x, a.y, a.z};
}

inline Vec3 unitOr(Vec3 a, Vec3 fallback) {
  const float size = length(a);
  return size > 1e-15F ? a * (1 / size) : fallback;
}

/// The part of `a` that is square to the unit vector `normal`.
inline Vec3 flattened(Vec3 a, Vec3 normal) {
  return a - normal * dot(a, normal);
}

inline Vec3 anyTangent(Vec3 normal) {
  return unitOr(cross(std::abs(normal.y) < 0.9F ? Vec3{0, 1, 0} : Vec3{0, 0, -1}, normal),
                {1, 0, 0});
}

/// The unit tangent nearest to `a`.
inline Vec3 tangentToward(Vec3 a, Vec3 normal) {
  const Vec3 flat = flattened(a, normal);
  const float size = length(flat);
  return square(size) > 1e-8F * dot(a, a) + 1e-30F ? flat * (1 / size) : anyTangent(normal);
}

/// How far from `from` to `to` the point nearest to `point` lies, 0 to 1.
template <class V>
float shareAlong(V point, V from, V to) {
  const V along = to - from;
  return clamp01(dot(point - from, along) / (dot(along, along) + 1e-30F));
}

struct Box {
  Vec3 low = {kFar, kFar, kFar};
  Vec3 high = {-kFar, -kFar, -kFar};

  void add(const Box& b) {
    low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
    high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
  }
  void add(Vec3 point) { add(Box{point, point}); }
  void add(Vec2 point) { add(Vec3{point.x, point.y, 0}); }
  [[nodiscard]] Vec3 size() const { return high - low; }
  [[nodiscard]] Vec3 centre() const { return (high + low) * 0.5F; }
  [[nodiscard]] int longestAxis() const {
    const Vec3 s = size();
    return s.x >= s.y && s.x >= s.z ? 0 : s.y >= s.z ? 1 : 2;
  }
  [[nodiscard]] float longestSide() const { return size()[longestAxis()]; }
  [[nodiscard]] bool touches(const Box& b) const {
    return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y &&
           low.z <= b.high.z && b.low.z <= high.z;
  }
  [[nodiscard]] float squaredDistanceTo(Vec3 p) const {
    const Vec3 gap =
        p - Vec3{std::min(std::max(p.x, low.x), high.x), std::min(std::max(p.y, low.y), high.y),
                 std::min(std::max(p.z, low.z), high.z)};
    return dot(gap, gap);
  }
};

template <class V>
Box boxOf(const std::array<V, 3>& corners) {
  Box box;
  for (const V corner : corners) box.add(corner);
  return box;
}

/// Along the normal, and twice as long as the area.
inline Vec3 areaVector(const std::array<Vec3, 3>& p) {
  return cross(p[1] - p[0], p[2] - p[0]);
}

/// Twice the area; negative if anticlockwise in an image, whose v runs down.
inline float signedArea(const std::array<Vec2, 3>& p) {
  return cross(p[1] - p[0], p[2] - p[0]);
}

/// `weights` are those of the second and third corners.
template <class V>
V blend(const std::array<V, 3>& corners, Vec2 weights) {
  return corners[0] + (corners[1] - corners[0]) * weights.x + (corners[2] - corners[0]) * weights.y;
}

/// One field of a triangle's three vertices.
template <class Vertex, class Field>
std::array<Field, 3> cornersOf(const std::vector<Vertex>& vertices, const Triangle& triangle,
                               Field Vertex::*field) {
  return {vertices[triangle[0]].*field, vertices[triangle[1]].*field, vertices[triangle[2]].*field};
}

}  // namespace meshing
}  // namespace feltbake
