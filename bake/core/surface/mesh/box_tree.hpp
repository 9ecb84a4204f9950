#pragma once

#include <functional>

#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

/// Converts a 2D triangle to a 3D triangle in the plane z = 0.
inline std::array<Vector3f, 3> toTriangle3d(const std::array<Vector2f, 3>& p) {
  return {{{p[0].x(), p[0].y(), 0}, {p[1].x(), p[1].y(), 0}, {p[2].x(), p[2].y(), 0}}};
}

/// Returns the three corners of the triangle with this index.
using CornersOf = std::function<std::array<Vector3f, 3>(std::uint32_t triangle)>;

/// A bounding volume hierarchy (BVH) over indexed triangles, built by median splits. If
/// axis-aligned boxes would be mostly empty, the tree uses oriented boxes that follow the
/// triangles.
class BoxTree {
 public:
  BoxTree() = default;
  /// Builds the tree over triangles 0 to `count` - 1. `count` must be at least 1.
  BoxTree(std::size_t count, const CornersOf& cornersOf);

  [[nodiscard]] bool hasOrientedBoxes() const { return !axes_.empty(); }

  /// Calls `visit` for each triangle that may touch the triangle `p`, and stops when `visit`
  /// returns true. Returns whether `visit` ever returned true.
  template <class Visit>
  bool anyNear(const std::array<Vector3f, 3>& p, const Visit& visit) const {
    const auto touches = [&](std::uint32_t node) {
      return nodes_[node].box.touches(
          boxOf(std::array{toLocal(node, p[0]), toLocal(node, p[1]), toLocal(node, p[2])}));
    };
    return traverse(touches, visit);
  }

  /// Calls `visit` for each triangle that a ray may hit within `maxDistance`, and stops when
  /// `visit` returns true. Returns whether `visit` ever returned true. `visit` may reduce
  /// `maxDistance`.
  template <class Visit>
  bool anyAlongRay(const Vector3f& origin, const Vector3f& direction, const float& maxDistance,
                   const Visit& visit) const {
    const Vector3f inverse = inverseOf(direction);
    const auto touches = [&](std::uint32_t node) {
      const Box& box = nodes_[node].box;
      return hasOrientedBoxes() ? rayHitsBox(box, toLocal(node, origin),
                                             inverseOf(toLocal(node, direction)), maxDistance)
                                : rayHitsBox(box, origin, inverse, maxDistance);
    };
    return traverse(touches, visit);
  }

  /// Runs a nearest-neighbour search: calls `visit` for each triangle whose squared distance from
  /// `point` may be less than `squaredRadius`. `visit` reduces `squaredRadius` as it finds nearer
  /// triangles.
  template <class Visit>
  void visitNearest(const Vector3f& point, const float& squaredRadius, const Visit& visit) const {
    struct StackEntry {
      std::uint32_t node;
      float squaredDistance;
    };
    const auto squaredDistanceTo = [&](std::uint32_t node) {
      return nodes_[node].box.squaredDistanceTo(toLocal(node, point));
    };
    std::array<StackEntry, kMaxDepth> stack;
    stack[0] = {0, 0};
    for (int top = 1; top > 0;) {
      StackEntry next = stack[--top];
      while (next.squaredDistance < squaredRadius) {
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
  static constexpr int kMaxDepth = 40;  ///< The size of a traversal's stack.

  /// A leaf (`count` > 0) holds `count` entries of `items_`, starting at `first`. An inner node has
  /// two children, `first` and `first` + 1.
  struct Node {
    Box box;  ///< The bounds, in the node's own axes.
    std::uint32_t first = 0, count = 0;
  };
  class Builder;

  /// Returns `a` in the axes of `node`.
  [[nodiscard]] Vector3f toLocal(std::uint32_t node, const Vector3f& a) const {
    if (!hasOrientedBoxes()) return a;
    const auto& [x, y, z] = axes_[node];
    return {dot(a, x), dot(a, y), dot(a, z)};
  }

  /// Returns the reciprocal of each component, kept finite.
  static Vector3f inverseOf(const Vector3f& direction) {
    const auto invert = [](float x) { return 1 / (std::abs(x) < 1e-12F ? 1e-12F : x); };
    return {invert(direction.x()), invert(direction.y()), invert(direction.z())};
  }

  /// Returns whether a ray enters the box within `maxDistance`, by the slab test.
  [[nodiscard]] bool rayHitsBox(const Box& box, const Vector3f& origin,
                                const Vector3f& inverseDirection, float maxDistance) const {
    float minDistance = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const float low = (box.low[axis] - roundingMargin_ - origin[axis]) * inverseDirection[axis];
      const float high = (box.high[axis] + roundingMargin_ - origin[axis]) * inverseDirection[axis];
      minDistance = std::max(minDistance, std::min(low, high));
      maxDistance = std::min(maxDistance, std::max(low, high));
    }
    return minDistance <= maxDistance;
  }

  /// Walks depth first through the nodes that `touches` accepts, until `visit` returns true for a
  /// triangle. Returns whether it did.
  template <class Touches, class Visit>
  bool traverse(const Touches& touches, const Visit& visit) const {
    std::array<std::uint32_t, kMaxDepth> stack;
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
  /// Each node's axes; empty if the boxes are axis-aligned.
  std::vector<std::array<Vector3f, 3>> axes_;
  std::vector<std::uint32_t> items_;  ///< The triangle indices, grouped by leaf.
  float roundingMargin_ = 0;          ///< An upper bound on a coordinate's rounding error.
};

}  // namespace feltbake::meshing
