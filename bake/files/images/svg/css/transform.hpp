// Parses SVG and CSS transforms into 2D affine matrices.
#pragma once

#include <Eigen/Geometry>
#include <functional>

#include "images/svg/css/style.hpp"

namespace feltbake::svg {

using Transform = Eigen::Affine2d;

struct Box {
  double x = 0, y = 0, width = 0, height = 0;
};

/// Returns whether the lower-case `text` is a valid value of the `transform` property. Throws for a
/// 3D transform.
bool isCssTransform(std::string_view text);

/// Returns an element's complete transform, applied about its `transform-origin`. The `transform`
/// property overrides `attribute`. `boxOf` returns the reference box for a value of
/// `transform-box`, and is called only if the element has a transform. `attribute` is the text of
/// the element's `transform` attribute.
Transform transformOf(std::string_view attribute, const Style& style,
                      const std::function<Box(std::string_view)>& boxOf,
                      std::string_view defaultOrigin = "0 0");

/// Returns the transform that fits `viewBox` into `viewport`, following `preserveAspectRatio`.
Transform fitViewBox(const Box& viewBox, const Box& viewport, std::string_view preserveAspectRatio);

std::string formatTransform(const Transform& transform);

}  // namespace feltbake::svg
