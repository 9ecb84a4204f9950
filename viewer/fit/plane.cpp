#include "fit/plane.hpp"

namespace feltbake::fit {
namespace {

/// Applies a box filter of the given variance along y. The box's two end taps have a fractional
/// weight, so that any variance is possible (an "extended box").
Plane boxAlongY(const Plane& plane, float variance) {
  const float radius = std::floor((std::sqrt(12 * variance + 1) - 1) / 2);
  const float taps = 2 * radius + 1;
  const float endWeight =
      taps * (variance - radius * (radius + 1) / 3) / (2 * (square(radius + 1) - variance));
  const auto reach = static_cast<Eigen::Index>(radius);
  const auto row = [&](Eigen::Index y) {
    return plane.col(std::clamp<Eigen::Index>(y, 0, plane.cols() - 1));
  };
  Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(plane.rows());
  for (Eigen::Index y = -reach; y <= reach; ++y) sum += row(y);
  Plane result(plane.rows(), plane.cols());
  const float normalization = 1 / (taps + 2 * endWeight);
  for (Eigen::Index y = 0; y < plane.cols(); ++y) {
    result.col(y) = (sum + endWeight * (row(y - reach - 1) + row(y + reach + 1))) * normalization;
    sum += row(y + reach + 1) - row(y - reach);
  }
  return result;
}

}  // namespace

float sampleAt(const Plane& plane, const Vector2f& position) {
  const float x = std::clamp(position.x() - 0.5F, 0.0F, static_cast<float>(plane.rows() - 1));
  const float y = std::clamp(position.y() - 0.5F, 0.0F, static_cast<float>(plane.cols() - 1));
  const auto left = static_cast<Eigen::Index>(x);
  const auto top = static_cast<Eigen::Index>(y);
  const Eigen::Index right = std::min(left + 1, plane.rows() - 1);
  const Eigen::Index bottom = std::min(top + 1, plane.cols() - 1);
  const float weightX = x - static_cast<float>(left);
  return mix(mix(plane(left, top), plane(right, top), weightX),
             mix(plane(left, bottom), plane(right, bottom), weightX), y - static_cast<float>(top));
}

Array3f sampleAt(const ColorImage& image, const Vector2f& position) {
  return {sampleAt(image[0], position), sampleAt(image[1], position), sampleAt(image[2], position)};
}

Plane blurred(Plane plane, float sigmaPx) {
  constexpr int kPasses = 3;  // Three boxes in a row are close to a Gaussian.
  for (int axis = 0; axis < 2; ++axis) {
    for (int pass = 0; pass < kPasses; ++pass) plane = boxAlongY(plane, square(sigmaPx) / kPasses);
    plane.transposeInPlace();
  }
  return plane;
}

Plane resized(const Plane& plane, Eigen::Index width, Eigen::Index height) {
  constexpr float kSigmaPerStep = 0.4F;
  const Vector2f step(static_cast<float>(plane.rows()) / static_cast<float>(width),
                      static_cast<float>(plane.cols()) / static_cast<float>(height));
  const Plane source = step.x() > 1 ? blurred(plane, kSigmaPerStep * step.x()) : plane;
  return makePlane(width, height, [&](const Vector2f& position) {
    return sampleAt(source, position.cwiseProduct(step));
  });
}

constexpr std::array<float, 3> kLuminanceWeights = {0.2126F, 0.7152F, 0.0722F};

float luminanceOf(const Array3f& color) {
  return (color * Array3f(kLuminanceWeights.data())).sum();
}

Plane luminanceOf(const ColorImage& image) {
  return kLuminanceWeights[0] * image[0] + kLuminanceWeights[1] * image[1] +
         kLuminanceWeights[2] * image[2];
}

Array3f labOf(const Array3f& color) {
  const auto compressed = [](float value) {
    return value > 0.008856F ? std::cbrt(value) : 7.787F * value + 16.0F / 116;
  };
  // These are the CIE XYZ coordinates, each divided by that of white.
  const float x = compressed((color * Array3f(0.4339F, 0.3762F, 0.1899F)).sum());
  const float y = compressed(luminanceOf(color));
  const float z = compressed((color * Array3f(0.0177F, 0.1095F, 0.8728F)).sum());
  return {116 * y - 16, 500 * (x - y), 200 * (y - z)};
}

float quantile(std::vector<float> values, float fraction) {
  if (values.empty()) return 0;
  const auto rank = values.begin() + std::lround(fraction * static_cast<float>(values.size() - 1));
  std::nth_element(values.begin(), rank, values.end());
  return *rank;
}

Array3f quantileColor(const std::vector<Array3f>& colors, float fraction) {
  Array3f result;
  std::vector<float> channel(colors.size());
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < colors.size(); ++i) channel[i] = colors[i][c];
    result[c] = quantile(channel, fraction);
  }
  return result;
}

std::vector<float> valuesWhere(const Plane& plane, const Plane& mask) {
  std::vector<float> values;
  for (Eigen::Index i = 0; i < plane.size(); ++i) {
    if (mask(i) > 0.5F) values.push_back(plane(i));
  }
  return values;
}

}  // namespace feltbake::fit
