#pragma once

#include <Eigen/Geometry>
#include <functional>

#include "images/svg/css/style.hpp"

namespace feltbake::svg {

using Transform = Eigen::Affine2d;

struct Box {
  double x = 0, y = 0, width = 0, height = 0;
};

/// Whether `text`, in lower case, is a value of the `transform` property. Refuses a 3D one.
bool isCssTransform(std::string_view text);

/// An element's whole transform: that of its style or else of its `attribute`, about its origin.
/// `boxOf` gives what a value of `transform-box` stands for, and is called only if need be.
Transform transformOf(std::string_view attribute, const Style& style,
                      const std::function<Box(std::string_view)>& boxOf,
                      std::string_view defaultOrigin = "0 0");

/// Puts `viewBox` in `viewport`, as `preserveAspectRatio` says.
Transform fitViewBox(const Box& viewBox, const Box& viewport, std::string_view preserveAspectRatio);

std::string formatTransform(const Transform& transform);

}  // namespace feltbake::svg
