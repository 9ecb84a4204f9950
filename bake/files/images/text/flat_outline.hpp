// A glyph's outline flattened into short line segments, so that it can be bent point by point.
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
  /// Flattens `curves`. `maxSegmentLength` is in the outline's own units. Throws if the result has
  /// more points than FreeType can rasterise.
  FlatOutline(FT_Outline& curves, double maxSegmentLength);

  [[nodiscard]] std::span<FT_Vector> points() { return points_; }
  /// Returns the outline in FreeType's form. The result points into this object.
  [[nodiscard]] FT_Outline view();

 private:
  /// Appends a Bézier curve that starts at the last point and has `controls` as its remaining
  /// control points. A single control point gives a straight line. Returns a FreeType error code.
  int addCurve(std::initializer_list<const FT_Vector*> controls);

  double maxSegmentLength_ = 1;
  int flags_ = 0;  ///< The original outline's fill rule, as FT_OUTLINE_* flags.
  std::vector<FT_Vector> points_;
  // The element types are deduced, because FreeType 2.13.3 changed them to unsigned.
  std::vector<std::remove_pointer_t<decltype(FT_Outline::tags)>> tags_;
  std::vector<std::remove_pointer_t<decltype(FT_Outline::contours)>> contourEnds_;
};

}  // namespace feltbake
