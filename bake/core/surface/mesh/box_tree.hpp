#pragma once

#include <functional>

#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

/// A flat triangle, in the plane where z is 0.
inline std::array<Vector3f, 3> inSpace(const std::array<Vector2f, 3>& p) {
  return {{{p[0].x(), p[0].y(), 0}, {p[1].x(), p[1].y(), 0}, {p[2].x(), p[2].y(), 0}}};
}

using CornersOf = std::function<std::array<Vector3f, 3>(std::uint32_t triangle)>;

/// A hierarchy of boxes over numbered triangles, split at medians. If axis-aligned boxes would be
/// mostly empty, each box is rotated to lie along its triangles.
class BoxTree {
 public:
  BoxTree() = default;
  /// `count` is at least 1.
  BoxTree(std::size_t count, const CornersOf& cornersOf);

  [[nodiscard]] bool isTurned() const { return !axes_.empty(); }

  /// Calls `visit` for triangles that may touch the one with these corners, until it returns true.
  /// Whether it did.
  template <class Visit>
  bool anyNear(const std::array<Vector3f, 3>& p, const Visit& visit) const {
    const auto touches = [&](std::uint32_t node) {
      return nodes_[node].box.touches(
          boxOf(std::array{local(node, p[0]), local(node, p[1]), local(node, p[2])}));
    };
    return anyWhere(touches, visit);
  }

  /// The same for triangles that a ray may meet within `reach`, which `visit` may lower.
  template <class Visit>
  bool anyAlong(const Vector3f& from, const Vector3f& way, const float& reach,
                const Visit& visit) const {
    const Vector3f inverse = inverseOf(way);
    const auto touches = [&](std::uint32_t node) {
      const Box& box = nodes_[node].box;
      return isTurned() ? crosses(box, local(node, from), inverseOf(local(node, way)), reach)
                        : crosses(box, from, inverse, reach);
    };
    return anyWhere(touches, visit);
  }

  /// Calls `visit` for triangles that may be nearer to `point` than the root of `squaredReach`,
  /// which `visit` lowers as it finds them.
  template <class Visit>
  void closeIn(const Vector3f& point, const float& squaredReach, const Visit& visit) const {
    struct Waiting {
      std::uint32_t node;
      float squaredDistance;
    };
    const auto squaredDistanceTo = [&](std::uint32_t node) {
      return nodes_[node].box.squaredDistanceTo(local(node, point));
    };
    std::array<Waiting, kDeepest> stack;
    stack[0] = {0, 0};
    for (int top = 1; top > 0;) {
      Waiting next = stack[--top];
      while (next.squaredDistance < squaredReach) {
        const Node& node = nodes_[next.node];
        if (node.count > 0) {
          for (std::uint32_t i = 0; i < node.count; ++i) visit(items_[node.first + i]);
          break;
        }
        const float left = squaredDistanceTo(node.first);
        const float right = squaredDistanceTo(node.first + 1);
        const auto nearer = static_cast<std::uint32_t>(right < left);
        next = {node.first + nearer, std::min(left, right)};
        stack[top++] = {node.first + 1 - nearer, std::max(left, right)};
      }
    }
  }

 private:
  static constexpr int kDeepest = 40;

  /// A leaf has `count` items from `first`; any other node has two children there.
  struct Node {
    Box box;  ///< along the node's axes
    std::uint32_t first = 0, count = 0;
  };
  class Builder;

  [[nodiscard]] Vector3f local(std::uint32_t node, const Vector3f& a) const {
    if (!isTurned()) return a;
    const auto& [x, y, z] = axes_[node];
    return {dot(a, x), dot(a, y), dot(a, z)};
  }

  /// Returns the reciprocal of each component, kept finite.
  static Vector3f inverseOf(const Vector3f& direction) {
    const auto invert = [](float x) { return 1 / (std::abs(x) < 1e-12F ? 1e-12F : x); };
    return {invert(direction.x()), invert(direction.y()), invert(direction.z())};
  }

  /// Returns whether a ray enters the box within `maxDistance`, by the slab test.
  [[nodiscard]] bool crosses(const Box& box, const Vector3f& origin,
                             const Vector3f& inverseDirection, float maxDistance) const {
    float minDistance = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const float low = (box.low[axis] - rounding_ - origin[axis]) * inverseDirection[axis];
      const float high = (box.high[axis] + rounding_ - origin[axis]) * inverseDirection[axis];
      minDistance = std::max(minDistance, std::min(low, high));
      maxDistance = std::min(maxDistance, std::max(low, high));
    }
    return minDistance <= maxDistance;
  }

  template <class Touches, class Visit>
  bool anyWhere(const Touches& touches, const Visit& visit) const {
    std::array<std::uint32_t, kDeepest> stack;
    stack[0] = 0;
    for (int top = 1; top > 0;) {
      if (!touches(stack[--top])) continue;
      const Node& node = nodes_[stack[top]];
      for (std::uint32_t i = 0; i < node.count; ++i)
        if (visit(items_[node.first + i])) return true;
      if (node.count > 0) continue;
      stack[top++] = node.first + 1;
      stack[top++] = node.first;
    }
    return false;
  }

  std::vector<Node> nodes_;
  std::vector<std::array<Vector3f, 3>> axes_;  ///< by node, if they are turned
  std::vector<std::uint32_t> items_;
  float rounding_ = 0;  ///< more than a coordinate can be out by
};

}  // namespace feltbake::meshing
