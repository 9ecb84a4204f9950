// Images as Eigen arrays, and the filters that the fit applies to them.
//
// A position is in pixels from the image's top left corner, so the first pixel's centre is at
// (0.5, 0.5).
#pragma once

#include <array>
#include <vector>

#include "base/portable_math.hpp"
#include "base/vector.hpp"
#include "texture/texture.hpp"

namespace feltbake::fit {

using Eigen::Array3f;

/// One channel of an image, indexed as (x, y). A mask is a Plane of values from 0 to 1.
using Plane = Eigen::ArrayXXf;
/// The red, green and blue channels of an image.
using ColorImage = std::array<Plane, 3>;

/// Returns a plane that holds `valueAt(position)` for each pixel's centre.
template <class Function>
Plane makePlane(Eigen::Index width, Eigen::Index height, const Function& valueAt) {
  return Plane::NullaryExpr(width, height, [&](Eigen::Index x, Eigen::Index y) -> float {
    return valueAt(Vector2f(static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F));
  });
}

/// Returns the result of `filter` on each channel.
template <class Filter>
ColorImage eachChannel(const ColorImage& image, const Filter& filter) {
  return {filter(image[0]), filter(image[1]), filter(image[2])};
}

/// Interpolates bilinearly, clamping to the edges.
float sampleAt(const Plane& plane, const Vector2f& position);
Array3f sampleAt(const ColorImage& image, const Vector2f& position);

/// Approximates a Gaussian blur, at a cost that does not depend on `sigmaPx`.
Plane blurred(Plane plane, float sigmaPx);
/// Resizes a plane, and blurs it first if it shrinks.
Plane resized(const Plane& plane, Eigen::Index width, Eigen::Index height);

/// Returns the BT.709 luminance of linear colours.
float luminanceOf(const Array3f& color);
Plane luminanceOf(const ColorImage& image);

/// Converts a linear colour to CIELAB, in which a distance of 1 is one unit of ΔE (CIE76).
Array3f labOf(const Array3f& color);

/// Returns the value below which `fraction` of `values` lie, or 0 if there are none.
float quantile(std::vector<float> values, float fraction);
inline float median(std::vector<float> values) {
  return quantile(std::move(values), 0.5F);
}
/// These two functions treat each channel separately.
Array3f quantileColor(const std::vector<Array3f>& colors, float fraction);
inline Array3f medianColor(const std::vector<Array3f>& colors) {
  return quantileColor(colors, 0.5F);
}
/// Returns the values of `plane` at the pixels where `mask` is over one half.
std::vector<float> valuesWhere(const Plane& plane, const Plane& mask);

}  // namespace feltbake::fit
