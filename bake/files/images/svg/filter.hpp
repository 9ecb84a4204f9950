// librsvg filters whole canvases, along their rows and columns, with kernels of a limited size.
// This rewrites a filter so that it comes out as in a browser all the same.
#pragma once

#include "images/svg/attributes.hpp"

namespace feltbake::svg {

/// librsvg's widest Gaussian, in pixels, times the root of how many are run in a row for one.
inline constexpr double kWidestBlurPixels = 2 * 256;

/// How far filters carry colour, in the page's units.
struct FilterReach {
  double blur = 0;        ///< by blurring, in one filter
  double shift = 0;       ///< by all else
  double widestBlur = 0;  ///< the largest standard deviation
  double region = 0;      ///< how far off the page lies a region that must be whole
};

/// Builds a filter's primitives, for one element that uses it.
class FilterBuilder {
 public:
  /// `pageFromUnits` takes the primitives' units to the page's.
  FilterBuilder(Element& filter, const Transform& pageFromUnits)
      : filter_(filter), pageFromUnits_(pageFromUnits.linear()) {}

  /// `primitive` has its plain attributes; its `in`, `in2` and `result` are the user's.
  void add(Element primitive);

  [[nodiscard]] const FilterReach& reach() const { return reach_; }

 private:
  [[nodiscard]] std::string inputCalled(std::string_view name) const;
  void append(Element primitive);
  void addDropShadow(const Element& shadow);
  void alignWithPage(Element& primitive, const char* attribute);

  Element& filter_;
  Eigen::Matrix2d pageFromUnits_;
  std::map<std::string, std::string, std::less<>> results_;  ///< ours, by the user's names
  std::string last_ = "SourceGraphic";
  FilterReach reach_;
};

/// Whether its axes do not lie along the page's.
bool isTurned(const Transform& pageFromUser);

/// Finishes a FilterBuilder's filter, once it is known how large the page is drawn.
void fitFilter(Element& filter, double pixelsPerPageUnit);

}  // namespace feltbake::svg
