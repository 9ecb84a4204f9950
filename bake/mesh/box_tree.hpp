#pragma once

#include <functional>

#include "mesh/vec3.hpp"

namespace feltbake::meshing {

/// A hierarchy of boxes over numbered items, split at medians.
class BoxTree {
 public:
  BoxTree() = default;
  /// `count` is at least 1.
  BoxTree(std::size_t count, const std::function<Box(std::uint32_t)>& boxOfItem);

  /// Calls `visit` for items whose boxes may touch `box`, until it returns true. Whether it did.
  template <class Visit>
  bool anyIn(const Box& box, const Visit& visit) const {
    std::array<std::uint32_t, kDeepest> stack;
    stack[0] = 0;
    for (int top = 1; top > 0;) {
      const Node& node = nodes_[stack[--top]];
      if (!node.box.touches(box)) continue;
      for (std::uint32_t i = 0; i < node.count; ++i)
        if (visit(items_[node.first + i])) return true;
      if (node.count > 0) continue;
      stack[top++] = node.first + 1;
      stack[top++] = node.first;
    }
    return false;
  }

  /// Calls `visit` for items that may be nearer to `point` than the root of `squaredReach`, which
  /// `visit` lowers as it finds them.
  template <class Visit>
  void closeIn(Vec3 point, const float& squaredReach, const Visit& visit) const {
    struct Waiting {
      std::uint32_t node;
      float squaredDistance;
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
        const float left = nodes_[node.first].box.squaredDistanceTo(point);
        const float right = nodes_[node.first + 1].box.squaredDistanceTo(point);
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
    Box box;
    std::uint32_t first = 0, count = 0;
  };
  struct Entry;

  void split(std::size_t node, std::vector<Entry>& entries, std::uint32_t first, std::uint32_t end,
             const std::function<Box(std::uint32_t)>& boxOfItem);

  std::vector<Node> nodes_;
  std::vector<std::uint32_t> items_;
};

}  // namespace feltbake::meshing
