#include "images/text/flat_outline.hpp"

#include FT_OUTLINE_H

#include <array>
#include <climits>
#include <cmath>

#include "base/error.hpp"
#include "base/portable_math.hpp"
#include "images/text/arc.hpp"

namespace feltbake {
namespace {

/// FreeType counts an outline's points in a short.
constexpr std::size_t kMaxPoints = SHRT_MAX;

FlatOutline& outlineFrom(void* user) {
  return *static_cast<FlatOutline*>(user);
}

TextPoint toTextPoint(const FT_Vector& vector) {
  return {static_cast<double>(vector.x), static_cast<double>(vector.y)};
}

}  // namespace

FlatOutline::FlatOutline(FT_Outline& curves, double maxSegmentLength)
    : maxSegmentLength_(maxSegmentLength), flags_(curves.flags & FT_OUTLINE_EVEN_ODD_FILL) {
  using Point = const FT_Vector*;
  FT_Outline_Funcs callbacks{};
  callbacks.move_to = [](Point to, void* user) {
    outlineFrom(user).points_.push_back(*to);
    outlineFrom(user).contourEnds_.emplace_back();
    return outlineFrom(user).addCurve({});
  };
  callbacks.line_to = [](Point to, void* user) { return outlineFrom(user).addCurve({to}); };
  callbacks.conic_to = [](Point a, Point to, void* user) {
    return outlineFrom(user).addCurve({a, to});
  };
  callbacks.cubic_to = [](Point a, Point b, Point to, void* user) {
    return outlineFrom(user).addCurve({a, b, to});
  };
  if (FT_Outline_Decompose(&curves, &callbacks, this) != 0)
    throw inputError("one of the font's letters has too many points to bend; set arcDeg to 0");
  // Every point lies on the outline, because no control points are left.
  tags_.assign(points_.size(), FT_CURVE_TAG_ON);
}

int FlatOutline::addCurve(std::initializer_list<const FT_Vector*> controls) {
  std::array<TextPoint, 4> controlPolygon = {toTextPoint(points_.back())};
  // The length of the control polygon is an upper bound on the length of the curve.
  std::size_t degree = 0;
  double length = 0;
  for (const FT_Vector* control : controls) {
    const TextPoint from = controlPolygon[degree];
    const TextPoint to = controlPolygon[++degree] = toTextPoint(*control);
    length += std::sqrt(square(to.x - from.x) + square(to.y - from.y));
  }
  const auto segmentCount = static_cast<std::size_t>(std::ceil(length / maxSegmentLength_));
  if (points_.size() + segmentCount > kMaxPoints) return FT_Err_Array_Too_Large;
  for (std::size_t step = 1; step <= segmentCount; ++step) {
    // Evaluate the curve at t with De Casteljau's algorithm.
    const double t = static_cast<double>(step) / static_cast<double>(segmentCount);
    std::array<TextPoint, 4> p = controlPolygon;
    for (std::size_t remaining = degree; remaining > 0; --remaining)
      for (std::size_t i = 0; i < remaining; ++i)
        p[i] = {mix(p[i].x, p[i + 1].x, t), mix(p[i].y, p[i + 1].y, t)};
    points_.push_back({std::lround(p[0].x), std::lround(p[0].y)});
  }
  contourEnds_.back() = static_cast<short>(points_.size() - 1);
  return FT_Err_Ok;
}

FT_Outline FlatOutline::view() {
  FT_Outline outline{};
  outline.n_contours = static_cast<short>(contourEnds_.size());
  outline.n_points = static_cast<short>(points_.size());
  outline.points = points_.data();
  outline.tags = tags_.data();
  outline.contours = contourEnds_.data();
  outline.flags = flags_;
  return outline;
}

}  // namespace feltbake
