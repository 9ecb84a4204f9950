// Builds BoxTree, a bounding volume hierarchy (BVH) over triangles, by median splits. An "item" is
// a triangle's index, and `cornersOf` returns an item's three positions. A node's `first` indexes
// `items_` in a leaf, and its first child otherwise. `axes_` holds the axes of each node's oriented
// box, and is empty if the boxes are axis-aligned.
#include "surface/mesh/box_tree.hpp"

#include <span>

namespace feltbake::meshing {
namespace {

constexpr std::size_t kMaxLeafItems = 4;
/// The limit on half the surface area of a triangle's box, divided by the triangle's area. The
/// ratio is 2 to 6 for a well-shaped triangle.
constexpr double kMaxBoxAreaRatio = 16;
/// The error of a few float roundings, as a fraction of the largest coordinate.
constexpr float kRelativeRounding = 5e-7F;
/// Triangles can be split with little overlap if their centres spread over this many times their
/// mean size.
constexpr float kCleanSplitSpread = 2;

using Axes = std::array<Vector3f, 3>;

struct Entry {
  Vector3f centre = Vector3f::Zero();
  std::uint32_t item;  ///< The triangle's index.
};

void sortByItem(std::span<Entry> entries) {
  std::sort(entries.begin(), entries.end(),
            [](const Entry& a, const Entry& b) { return a.item < b.item; });
}

/// Returns whether axis-aligned boxes would be mostly empty, as they are around long, thin, slanted
/// triangles.
bool needsOrientedBoxes(std::size_t count, const CornersOf& cornersOf) {
  double boxArea = 0;
  double triangleArea = 0;
  for (std::uint32_t t = 0; t < count; ++t) {
    const std::array<Vector3f, 3> corners = cornersOf(t);
    const Vector3f size = boxOf(corners).size();
    boxArea += dot(size, Vector3f{size.y(), size.z(), size.x()});
    triangleArea += length(areaVector(corners)) / 2;
  }
  return boxArea > kMaxBoxAreaRatio * triangleArea;
}

}  // namespace

// Ties are broken by triangle index, and leaves are sorted, so that every standard library builds
// the same tree.
class BoxTree::Builder {
 public:
  Builder(BoxTree& tree, const CornersOf& cornersOf) : tree_(tree), cornersOf_(cornersOf) {}

  /// Builds the subtree at `node`. `entries` occupy the tree's `items_` from index `first`.
  void split(std::uint32_t node, std::span<Entry> entries, std::uint32_t first) {
    const int axis = tree_.hasOrientedBoxes() ? fitOrientedBox(node, entries) : widestAxis(entries);
    if (entries.size() <= kMaxLeafItems) {
      sortByItem(entries);
      for (std::size_t i = 0; i < entries.size(); ++i) {
        tree_.items_[first + i] = entries[i].item;
        if (!tree_.hasOrientedBoxes())
          tree_.nodes_[node].box.add(boxOf(cornersOf_(entries[i].item)));
      }
      tree_.nodes_[node].first = first;
      tree_.nodes_[node].count = static_cast<std::uint32_t>(entries.size());
      return;
    }
    const auto leftCount = static_cast<std::uint32_t>(entries.size() / 2);
    std::nth_element(entries.begin(), entries.begin() + leftCount, entries.end(),
                     [axis](const Entry& a, const Entry& b) {
                       return std::pair(a.centre[axis], a.item) < std::pair(b.centre[axis], b.item);
                     });
    const auto children = static_cast<std::uint32_t>(tree_.nodes_.size());
    tree_.nodes_[node].first = children;
    tree_.nodes_.resize(children + 2);
    if (tree_.hasOrientedBoxes()) tree_.axes_.resize(children + 2);
    split(children, entries.first(leftCount), first);
    split(children + 1, entries.subspan(leftCount), first + leftCount);
    if (tree_.hasOrientedBoxes()) return;
    for (const std::uint32_t child : {children, children + 1})
      tree_.nodes_[node].box.add(tree_.nodes_[child].box);
  }

 private:
  static int widestAxis(std::span<const Entry> entries) {
    Box centres;
    for (const Entry& entry : entries) centres.add(entry.centre);
    return centres.longestAxis();
  }

  /// Returns the axes for an oriented box. The first follows the longest edge of any triangle, and
  /// the second points toward the corner that is farthest from that edge's line.
  [[nodiscard]] Axes axesFor(std::span<const Entry> entries) const {
    Vector3f origin = Vector3f::Zero();
    Vector3f along = Vector3f::Zero();
    for (const Entry& entry : entries) {
      const std::array<Vector3f, 3> p = cornersOf_(entry.item);
      for (int k = 0; k < 3; ++k) {
        const Vector3f side = p[(k + 1) % 3] - p[k];
        if (dot(side, side) > dot(along, along)) std::tie(origin, along) = std::pair(p[k], side);
      }
    }
    along = unitOr(along, {1, 0, 0});
    Vector3f across = Vector3f::Zero();
    for (const Entry& entry : entries) {
      for (const Vector3f& corner : cornersOf_(entry.item)) {
        const Vector3f offset = projectOntoPlane(corner - origin, along);
        if (dot(offset, offset) > dot(across, across)) across = offset;
      }
    }
    across = tangentToward(across, along);
    return {along, across, cross(along, across)};
  }

  /// Sets the node's axes and box, and the entries' centres in those axes. Returns the axis to
  /// split on. It prefers an axis that separates the triangles, because overlapping halves (as when
  /// slivers are split along their length) save no work.
  int fitOrientedBox(std::uint32_t node, std::span<Entry> entries) {
    sortByItem(entries);
    tree_.axes_[node] = axesFor(entries);
    Box whole;
    Box centres;
    Vector3f sizes = Vector3f::Zero();
    for (Entry& entry : entries) {
      Box box;
      for (const Vector3f& corner : cornersOf_(entry.item)) box.add(tree_.toLocal(node, corner));
      whole.add(box);
      centres.add(entry.centre = box.centre());
      sizes += box.size();
    }
    const Vector3f pad = Vector3f::Constant(tree_.roundingMargin_);
    tree_.nodes_[node].box = {whole.low - pad, whole.high + pad};
    const Vector3f meanSize = sizes * (1 / static_cast<float>(entries.size())) + pad;
    const auto splitScore = [spread = centres.size(), meanSize](int axis) {
      return std::pair(std::min(spread[axis] / meanSize[axis], kCleanSplitSpread), spread[axis]);
    };
    return std::max({0, 1, 2}, [&](int a, int b) { return splitScore(a) < splitScore(b); });
  }

  BoxTree& tree_;
  const CornersOf& cornersOf_;
};

BoxTree::BoxTree(std::size_t count, const CornersOf& cornersOf)
    : nodes_(1), axes_(needsOrientedBoxes(count, cornersOf) ? 1 : 0), items_(count) {
  std::vector<Entry> entries(count);
  Box whole;
  for (std::uint32_t i = 0; i < count; ++i) {
    const Box box = boxOf(cornersOf(i));
    entries[i] = {box.centre(), i};
    whole.add(box);
  }
  roundingMargin_ = kRelativeRounding * std::max(length(whole.low), length(whole.high));
  nodes_.reserve(count);
  Builder(*this, cornersOf).split(0, entries, 0);
}

}  // namespace feltbake::meshing
