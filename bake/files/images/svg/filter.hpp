// Rewrites SVG filters so that librsvg's result matches a browser's. librsvg filters only along the
// canvas's rows and columns, and limits the size of its kernels. The page is the SVG's outermost
// viewport, and page units are its coordinates.
#pragma once

#include "images/svg/attributes.hpp"

namespace feltbake::svg {

/// The largest standard deviation of a blur, in pixels. One librsvg pass allows 256, and four
/// passes in a row double that.
inline constexpr double kMaxBlurSigmaPixels = 2 * 256;

/// How far filters move colour, in page units.
struct FilterExtent {
  double blur = 0;          ///< The distance that the blurs of one filter spread colour.
  double shift = 0;         ///< The distance due to offsets, displacement and morphology.
  double maxBlurSigma = 0;  ///< The largest standard deviation of any blur.
  double region = 0;  ///< How far the region of a filter with an <feImage> overhangs the page.
};

/// Builds a filter's primitives for one element that uses the filter.
class FilterBuilder {
 public:
  /// `pageFromUnits` transforms the primitives' units to page units.
  FilterBuilder(Element& filter, const Transform& pageFromUnits)
      : filter_(filter), pageFromUnits_(pageFromUnits.linear()) {}

  /// Adds a primitive whose attributes have been normalised, except that `in`, `in2` and `result`
  /// still have the names from the source file.
  void add(Element primitive);

  [[nodiscard]] const FilterExtent& extent() const { return extent_; }

 private:
  /// Returns the unique name of the result that the source file calls `name`.
  [[nodiscard]] std::string resolveInput(std::string_view name) const;
  /// Adds a primitive whose inputs have been resolved, names its result, and grows the extent.
  void append(Element primitive);
  void addDropShadow(const Element& shadow);
  /// Corrects the pair of kernel radii in `attribute` for a rotated or skewed element.
  void alignWithPage(Element& primitive, const char* attribute);

  Element& filter_;
  Eigen::Matrix2d pageFromUnits_;
  /// Maps each result name in the source file to the unique name that replaces it.
  std::map<std::string, std::string, std::less<>> results_;
  /// The name of the previous primitive's result, which is the next one's default input.
  std::string lastResult_ = "SourceGraphic";
  FilterExtent extent_;
};

/// Returns whether the transformed axes are not parallel to the page's axes.
bool isRotatedOrSkewed(const Transform& pageFromUser);

/// Adapts a filter from FilterBuilder to the final resolution, by splitting large kernels into
/// several passes and rescaling lighting.
void fitFilter(Element& filter, double pixelsPerPageUnit);

}  // namespace feltbake::svg
