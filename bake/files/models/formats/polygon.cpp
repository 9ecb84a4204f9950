// Ear clipping. Every other corner is tried, so that a round cap gets few slivers and no fan.
#include "models/formats/polygon.hpp"

namespace feltbake::importing {
namespace {

using Point = std::array<double, 2>;

/// Positive if the way from `a` through `b` to `c` turns left.
double turnOf(const Point& a, const Point& b, const Point& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// Seen along the axis that shows the most of it, from the side where it runs anticlockwise.
std::vector<Point> flatten(std::span<const Vector3d> outline) {
  const auto seenAlong = [&](int axis, const Vector3d& p) {
    return Point{p[(axis + 1) % 3], p[(axis + 2) % 3]};
  };
  std::array<double, 3> areas{};
  int best = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 2; i < outline.size(); ++i) {
      areas[axis] += turnOf(seenAlong(axis, outline[0]), seenAlong(axis, outline[i - 1]),
                            seenAlong(axis, outline[i]));
    }
    if (std::abs(areas[axis]) > std::abs(areas[best])) best = axis;
  }
  std::vector<Point> points;
  for (const Vector3d& corner : outline) {
    Point& point = points.emplace_back(seenAlong(best, corner));
    if (areas[best] < 0) point[1] = -point[1];
  }
  return points;
}

class Ring {
 public:
  explicit Ring(std::vector<Point> points) : points_(std::move(points)) {
    const auto count = static_cast<std::uint32_t>(points_.size());
    for (std::uint32_t i = 0; i < count; ++i)
      triangles_.push_back({(i + count - 1) % count, i, (i + 1) % count});
    for (std::uint32_t i = 0; i < count; ++i)
      if (!isConvex(i)) hollows_.emplace_back(points_[i][0], i);
    std::ranges::sort(hollows_);
  }

  /// A corner between its two neighbours.
  [[nodiscard]] Triangle triangleAt(std::uint32_t corner) const { return triangles_[corner]; }

  /// Whether cutting it off leaves the rest of the outline whole. Only a hollow can poke into it.
  [[nodiscard]] bool isEar(std::uint32_t corner) const {
    if (!isConvex(corner)) return false;
    const Point& a = points_[triangles_[corner][0]];
    const Point& b = points_[corner];
    const Point& c = points_[triangles_[corner][2]];
    const auto [left, right] = std::minmax({a[0], b[0], c[0]});
    for (auto hollow = std::ranges::lower_bound(hollows_, Hollow{left, 0});
         hollow != hollows_.end() && hollow->first <= right; ++hollow) {
      const Point& p = points_[hollow->second];
      if (isCut(hollow->second) || p == a || p == b || p == c) continue;
      if (turnOf(a, b, p) >= 0 && turnOf(b, c, p) >= 0 && turnOf(c, a, p) >= 0) return false;
    }
    return true;
  }

  void cut(std::uint32_t corner) {
    const auto [before, self, after] = triangles_[corner];
    triangles_[before][2] = after;
    triangles_[after][0] = before;
    triangles_[corner][1] = meshing::kNone;
  }

 private:
  using Hollow = std::pair<double, std::uint32_t>;

  [[nodiscard]] bool isCut(std::uint32_t corner) const { return triangles_[corner][1] != corner; }
  [[nodiscard]] bool isConvex(std::uint32_t corner) const {
    const auto [before, self, after] = triangles_[corner];
    return turnOf(points_[before], points_[self], points_[after]) > 0;
  }

  std::vector<Point> points_;
  std::vector<Triangle> triangles_;
  std::vector<Hollow> hollows_;  ///< the corners that were not convex at first, by x
};

}  // namespace

std::vector<Triangle> splitPolygon(std::span<const Vector3d> outline) {
  Ring ring(flatten(outline));
  std::vector<Triangle> triangles;
  std::uint32_t corner = 1;
  bool hasEars = true;
  for (std::size_t left = outline.size(); left >= 3; --left) {
    for (std::size_t tried = 0; hasEars && left > 3 && !ring.isEar(corner); ++tried) {
      corner = ring.triangleAt(corner)[2];
      hasEars = tried < left;
    }
    const Triangle ear = triangles.emplace_back(ring.triangleAt(corner));
    ring.cut(corner);
    corner = ring.triangleAt(ear[2])[2];
  }
  return triangles;
}

}  // namespace feltbake::importing
