// Bends lines of text into concentric arcs. Lengths may be in any one unit, and y points up.
#pragma once

#include <span>

namespace feltbake {

struct TextPoint {
  double x = 0;
  double y = 0;
};

/// A straight line of text, centred on x = 0.
struct TextLine {
  double baseline = 0;  ///< The y coordinate of the baseline.
  double length = 0;
};

/// Maps straight text onto arcs. Each line keeps its length along its inner edge, which is the
/// baseline of an arch and the top of the capitals of a smile, so letters fan out and never
/// collide. Points on x = 0 do not move.
class TextArc {
 public:
  /// `arcDeg` is the angle that the most strongly bent line spans: positive for an arch, and
  /// negative for a smile. It must not be 0, and `lines` must not be empty.
  TextArc(std::span<const TextLine> lines, double capHeight, double arcDeg);

  /// Returns the position on the arc of a point of `line`. The point moves as part of a rigid
  /// letter whose centre is at `pivotX`. To bend the letter itself, pass the point's own x as
  /// `pivotX`.
  [[nodiscard]] TextPoint bendPoint(const TextPoint& point, const TextLine& line,
                                    double pivotX) const;

 private:
  double outwardSign_;      ///< 1 if the text is above the centre, and -1 if it is below.
  double innerEdgeHeight_;  ///< The height of a line's inner edge above its baseline.
  double centreY_;          ///< The y coordinate of the arcs' common centre.
};

}  // namespace feltbake
