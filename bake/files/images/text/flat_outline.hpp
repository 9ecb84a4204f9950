// A glyph's outline as short straight steps, which can be bent point by point.
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include <initializer_list>
#include <span>
#include <type_traits>
#include <vector>

namespace feltbake {

class FlatOutline {
 public:
  FlatOutline() = default;
  /// Throws if it takes more points than FreeType can fill.
  FlatOutline(FT_Outline& curves, double longestStep);

  [[nodiscard]] std::span<FT_Vector> points() { return points_; }
  /// For FreeType. It points into this.
  [[nodiscard]] FT_Outline view();

 private:
  /// From the last point, by a Bézier curve's other control points. One alone makes a line.
  int addCurve(std::initializer_list<const FT_Vector*> controls);

  double longestStep_ = 1;
  int flags_ = 0;
  std::vector<FT_Vector> points_;
  // FreeType 2.13.3 made these two unsigned.
  std::vector<std::remove_pointer_t<decltype(FT_Outline::tags)>> tags_;
  std::vector<std::remove_pointer_t<decltype(FT_Outline::contours)>> contourEnds_;
};

}  // namespace feltbake
