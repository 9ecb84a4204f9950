// Bends lines of text into concentric arcs. A positive `arcDeg` gives an arch, with the circle's
// centre below the text, and a negative one puts the centre above. `capHeight` is the height of a
// capital letter, in the same unit as the lines.
#include "images/text/arc.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/portable_math.hpp"

namespace feltbake {

TextArc::TextArc(std::span<const TextLine> lines, double capHeight, double arcDeg)
    : outwardSign_(arcDeg > 0 ? 1 : -1), innerEdgeHeight_(arcDeg > 0 ? 0 : capHeight) {
  // The minimum length of a line, as a fraction of the cap height. A line that contains only
  // accents has no length, and would otherwise get a radius of zero.
  constexpr double kMinLineLength = 0.25;
  const double angle = std::abs(arcDeg) * kRadiansPerDegree;
  // Each line needs a radius of at least length / angle, so the farthest centre is chosen.
  double centre = std::numeric_limits<double>::max();
  for (const TextLine& line : lines) {
    const double radius = std::max(line.length, kMinLineLength * capHeight) / angle;
    centre = std::min(centre, outwardSign_ * (line.baseline + innerEdgeHeight_) - radius);
  }
  centreY_ = outwardSign_ * centre;
}

TextPoint TextArc::bendPoint(const TextPoint& point, const TextLine& line, double pivotX) const {
  const double lineRadius = outwardSign_ * (line.baseline + innerEdgeHeight_ - centreY_);
  const auto [sin, cos] = portable::sinCos(pivotX / lineRadius);
  const double radius = outwardSign_ * (point.y - centreY_);
  const double tangentOffset = point.x - pivotX;
  return {radius * sin + tangentOffset * cos,
          centreY_ + outwardSign_ * (radius * cos - tangentOffset * sin)};
}

}  // namespace feltbake
