// Triangulation by ear clipping. The search skips a corner after each ear, so that a round cap gets
// few slivers instead of a fan.
#include "models/formats/polygon.hpp"

namespace feltbake::importing {
namespace {

using Point = std::array<double, 2>;

/// Returns twice the signed area of the triangle, which is positive if a, b, c is a left turn.
double orientation(const Point& a, const Point& b, const Point& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// Projects the polygon along the coordinate axis that gives the largest area, mirrored if
/// necessary so that it is anticlockwise.
std::vector<Point> flatten(std::span<const Vector3d> outline) {
  const auto projectAlong = [&](int axis, const Vector3d& p) {
    return Point{p[(axis + 1) % 3], p[(axis + 2) % 3]};
  };
  std::array<double, 3> areas{};
  int best = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 2; i < outline.size(); ++i) {
      areas[axis] += orientation(projectAlong(axis, outline[0]), projectAlong(axis, outline[i - 1]),
                                 projectAlong(axis, outline[i]));
    }
    if (std::abs(areas[axis]) > std::abs(areas[best])) best = axis;
  }
  std::vector<Point> points;
  for (const Vector3d& corner : outline) {
    Point& point = points.emplace_back(projectAlong(best, corner));
    if (areas[best] < 0) point[1] = -point[1];
  }
  return points;
}

/// The polygon's remaining corners, as a circular doubly linked list.
class Ring {
 public:
  explicit Ring(std::vector<Point> points) : points_(std::move(points)) {
    const auto count = static_cast<std::uint32_t>(points_.size());
    for (std::uint32_t i = 0; i < count; ++i)
      links_.push_back({(i + count - 1) % count, i, (i + 1) % count});
    for (std::uint32_t i = 0; i < count; ++i)
      if (!isConvex(i)) reflexCorners_.emplace_back(points_[i][0], i);
    std::ranges::sort(reflexCorners_);
  }

  /// Returns the triangle (previous corner, corner, next corner).
  [[nodiscard]] Triangle triangleAt(std::uint32_t corner) const { return links_[corner]; }

  /// Returns whether the corner is an ear: convex, with no other corner inside its triangle. Only
  /// reflex corners need to be tested.
  [[nodiscard]] bool isEar(std::uint32_t corner) const {
    if (!isConvex(corner)) return false;
    const Point& a = points_[links_[corner][0]];
    const Point& b = points_[corner];
    const Point& c = points_[links_[corner][2]];
    const auto [minX, maxX] = std::minmax({a[0], b[0], c[0]});
    for (auto reflex = std::ranges::lower_bound(reflexCorners_, ReflexCorner{minX, 0});
         reflex != reflexCorners_.end() && reflex->first <= maxX; ++reflex) {
      const Point& p = points_[reflex->second];
      if (isCut(reflex->second) || p == a || p == b || p == c) continue;
      if (orientation(a, b, p) >= 0 && orientation(b, c, p) >= 0 && orientation(c, a, p) >= 0)
        return false;
    }
    return true;
  }

  void cut(std::uint32_t corner) {
    const auto [before, self, after] = links_[corner];
    links_[before][2] = after;
    links_[after][0] = before;
    links_[corner][1] = meshing::kNone;
  }

 private:
  /// The x coordinate and the corner's index.
  using ReflexCorner = std::pair<double, std::uint32_t>;

  [[nodiscard]] bool isCut(std::uint32_t corner) const { return links_[corner][1] != corner; }
  [[nodiscard]] bool isConvex(std::uint32_t corner) const {
    const auto [before, self, after] = links_[corner];
    return orientation(points_[before], points_[self], points_[after]) > 0;
  }

  std::vector<Point> points_;
  /// Each corner's (previous, self, next). `self` becomes kNone once the corner is cut off.
  std::vector<Triangle> links_;
  /// The corners that were initially reflex, sorted by x.
  std::vector<ReflexCorner> reflexCorners_;
};

}  // namespace

std::vector<Triangle> splitPolygon(std::span<const Vector3d> outline) {
  Ring ring(flatten(outline));
  std::vector<Triangle> triangles;
  std::uint32_t corner = 1;
  // A self-intersecting polygon may run out of ears. Its remaining corners are then cut off
  // untested.
  bool hasEars = true;
  for (std::size_t remaining = outline.size(); remaining >= 3; --remaining) {
    for (std::size_t tried = 0; hasEars && remaining > 3 && !ring.isEar(corner); ++tried) {
      corner = ring.triangleAt(corner)[2];
      hasEars = tried < remaining;
    }
    const Triangle ear = triangles.emplace_back(ring.triangleAt(corner));
    ring.cut(corner);
    corner = ring.triangleAt(ear[2])[2];
  }
  return triangles;
}

}  // namespace feltbake::importing
