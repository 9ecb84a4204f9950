#include "images/text/arc.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/portable_math.hpp"

namespace feltbake {

TextArc::TextArc(std::span<const TextLine> lines, double capHeight, double arcDeg)
    : outward_(arcDeg > 0 ? 1 : -1), innerEdge_(arcDeg > 0 ? 0 : capHeight) {
  // Of the capitals' height. A line of accents alone has no length, and would have no radius.
  constexpr double kShortestLine = 0.25;
  const double angle = std::abs(arcDeg) * kRadiansPerDegree;
  double centre = std::numeric_limits<double>::max();
  for (const TextLine& line : lines) {
    const double radius = std::max(line.length, kShortestLine * capHeight) / angle;
    centre = std::min(centre, outward_ * (line.baseline + innerEdge_) - radius);
  }
  centreY_ = outward_ * centre;
}

TextPoint TextArc::place(const TextPoint& point, const TextLine& line, double pivotX) const {
  const double lineRadius = outward_ * (line.baseline + innerEdge_ - centreY_);
  const auto [sin, cos] = portable::sinCos(pivotX / lineRadius);
  const double radius = outward_ * (point.y - centreY_);
  const double aside = point.x - pivotX;
  return {radius * sin + aside * cos, centreY_ + outward_ * (radius * cos - aside * sin)};
}

}  // namespace feltbake
