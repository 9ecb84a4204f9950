#include "fit/photograph.hpp"

#include "base/limits.hpp"
#include "images/user_image.hpp"
#include "studio/settings.hpp"

namespace feltbake::fit {
namespace {

/// Copies a rectangle of a premultiplied image, and composites it over mid grey.
ColorImage copyRectangle(const FloatImage& image, const Eigen::Vector2i& corner, Size size) {
  constexpr float kMidGrey = 0.18F;
  ColorImage copy;
  for (int c = 0; c < 3; ++c) {
    copy[c] =
        Plane::NullaryExpr(size.width, size.height, [&](Eigen::Index column, Eigen::Index row) {
          const int x = std::clamp(corner.x() + static_cast<int>(column), 0, image.width - 1);
          const int y = std::clamp(corner.y() + static_cast<int>(row), 0, image.height - 1);
          return clamp01(image.at(x, y, c) + kMidGrey * (1 - image.at(x, y, 3)));
        });
  }
  return copy;
}

}  // namespace

Photograph::Photograph(const fs::path& path) : file_(readImageFile(path)) {
  const auto [width, height] =
      withErrorContext(path.string(), [&] { return userImageSize(file_, limits::kImageSide); });
  if (std::max(width, height) > kMaxScreenshotSide) {
    throw inputError("{} is {}x{}; crop it to at most {} pixels a side", path.string(), width,
                     height, kMaxScreenshotSide);
  }
  size_ = {width, height};
}

ColorImage Photograph::overview(int longestSide) const {
  const FloatImage image = decodeUserImage(file_, ImageUse::color, longestSide);
  return copyRectangle(image, {0, 0}, {image.width, image.height});
}

Photograph::Crop Photograph::crop(const Circle& outline) const {
  constexpr float kMaxRadiusPx = 400;  // A pixel is then about as wide as a texel of the maps.
  constexpr float kCropRadii = 1.25F;
  constexpr float kMaxDecodedPixels = 32e6F;  // Each decoded pixel takes 16 bytes.
  const Vector2f fullSize(size_.width, size_.height);
  const float wantedScale = std::min(
      {1.0F, kMaxRadiusPx / outline.radius, std::sqrt(kMaxDecodedPixels / fullSize.prod())});
  const FloatImage image = decodeUserImage(
      file_, ImageUse::color, static_cast<int>(std::lround(wantedScale * fullSize.maxCoeff())));
  const float scale = static_cast<float>(std::max(image.width, image.height)) / fullSize.maxCoeff();
  const Vector2f centre = outline.centre * scale;
  const auto halfSide = static_cast<int>(std::ceil(kCropRadii * outline.radius * scale));
  const Eigen::Vector2i corner = centre.array().round().cast<int>() - halfSide;
  return {.image = {copyRectangle(image, corner, {2 * halfSide, 2 * halfSide}),
                    {centre - corner.cast<float>(), outline.radius * scale}},
          .origin = corner.cast<float>() / scale,
          .scale = scale};
}

}  // namespace feltbake::fit
