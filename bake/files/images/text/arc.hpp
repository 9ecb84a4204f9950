// Bends lines of text round one centre. Lengths are in any one unit, with y up.
#pragma once

#include <span>

namespace feltbake {

struct TextPoint {
  double x = 0;
  double y = 0;
};

/// Centred on x = 0.
struct TextLine {
  double baseline = 0;
  double length = 0;
};

/// A line keeps its length along the edge of its capitals that faces the centre, so its letters fan
/// out and never collide. Points on x = 0 stay where they are.
class TextArc {
 public:
  /// The line that bends most does so through `arcDeg`: an arch if that is positive, and a smile if
  /// it is negative. It is not 0, and there is a line.
  TextArc(std::span<const TextLine> lines, double capHeight, double arcDeg);

  /// Where a point of `line` goes, as part of a stiff letter whose middle is at `pivotX`. With its
  /// own x for that, the letter bends too.
  [[nodiscard]] TextPoint place(const TextPoint& point, const TextLine& line, double pivotX) const;

 private:
  double outward_;    ///< along y, from the centre to the text: 1 or -1
  double innerEdge_;  ///< above a baseline
  double centreY_;
};

}  // namespace feltbake
