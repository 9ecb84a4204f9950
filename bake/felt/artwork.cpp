#include "felt/artwork.hpp"

#include "base/portable_math.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kLongestControlSide = 8192;
constexpr int kLongestDecalSide = 4096;
/// No ink is a perfect black or white.
constexpr float kDarkestInk = 0.012F;
constexpr float kInkRange = 0.93F;

std::vector<FloatImage> loadPyramid(const ImageSource& images, const ImagePath& image, ImageUse use,
                                    int longestSide) {
  std::vector<FloatImage> levels;
  if (image.path.empty()) return levels;
  levels.push_back(image.path.starts_with(kBuiltinPrefix) ? builtinImage(image, use)
                                                          : images(image, use, longestSide));
  while (levels.back().pixels() > 1) {
    const FloatImage& last = levels.back();
    levels.push_back(shrinkImage(last, (last.width + 1) / 2, (last.height + 1) / 2));
  }
  return levels;
}

/// The smallest level that still has `texelsAcross` pixels in a row.
const FloatImage& levelFor(const std::vector<FloatImage>& pyramid, double texelsAcross) {
  std::size_t level = 0;
  while (level + 1 < pyramid.size() && pyramid[level + 1].width >= 0.75 * texelsAcross) ++level;
  return pyramid[level];
}

/// Bilinear, and clear outside the image.
std::array<float, 4> sampleInside(const FloatImage& image, const Uv& uv) {
  const double x = uv[0] * image.width;
  const double y = uv[1] * image.height;
  const Uv inner = {std::clamp(x, 0.5, image.width - 0.5) / image.width,
                    std::clamp(y, 0.5, image.height - 0.5) / image.height};
  return image.sample(Mapping::tile, inner);
}

}  // namespace

Artwork::Artwork(const Config& config, const Surface& surface, const ImageSource& images)
    : surface_(surface) {
  color_ = loadPyramid(images, config.felt.colorImage, ImageUse::color, kLongestControlSide);
  density_ = loadPyramid(images, config.felt.densityImage, ImageUse::data, kLongestControlSide);
  height_ = loadPyramid(images, config.nap.heightImage, ImageUse::data, kLongestControlSide);
  for (const Decal& decal : config.decals) {
    pictures_.push_back(loadPyramid(images, decal.image, ImageUse::color, kLongestDecalSide));
    for (const PrintFrame& frame : surface.placeDecal(decal))
      prints_.push_back({decal, pictures_.size() - 1, frame});
  }
}

Batch4 Artwork::sampleControl(const Pyramid& pyramid, const Sites& sites, double texelMm) const {
  Batch4 values{};
  if (pyramid.empty()) return values;
  const FloatImage& image = levelFor(pyramid, surface_.layoutWidthMm() / texelMm);
  for (int i = 0; i < kBatch; ++i) {
    const std::array<float, 4> pixel =
        image.sample(surface_.layout(), surface_.layoutUvAt(sites, i));
    for (int c = 0; c < 4; ++c) values[c][i] = clamp01(pixel[c]);
  }
  return values;
}

Batch Artwork::sampleScale(const Pyramid& pyramid, const Sites& sites, double texelMm) const {
  const Batch4 pixels = sampleControl(pyramid, sites, texelMm);
  Batch scale;
  for (int i = 0; i < kBatch; ++i) {
    scale[i] = (pixels[0][i] + pixels[1][i] + pixels[2][i]) / 3 + (1 - pixels[3][i]);
  }
  return scale;
}

Batch4 Artwork::feltColor(const Sites& sites, double texelMm) const {
  return sampleControl(color_, sites, texelMm);
}

Batch Artwork::densityScale(const Sites& sites, double texelMm) const {
  return sampleScale(density_, sites, texelMm);
}

Batch Artwork::heightScale(const Sites& sites, double texelMm) const {
  return sampleScale(height_, sites, texelMm);
}

Ink Artwork::ink(const Sites& sites, const Batch2& bleedMm, const Batch& strength,
                 double texelMm) const {
  Ink ink;
  for (Batch& keeps : ink.keeps) keeps.fill(1);
  for (const Print& print : prints_) {
    const Pyramid& pyramid = pictures_[print.picture];
    const double widthMm = print.decal.widthMm;
    const double heightMm = widthMm * pyramid[0].height / pyramid[0].width;
    const FloatImage& image = levelFor(pyramid, widthMm / texelMm);
    const bool isDye = print.decal.blend == InkBlend::dye;
    for (int i = 0; i < kBatch; ++i) {
      const Uv offset = surface_.offsetInPrintMm(print.frame, sites, i);
      const double x = offset[0] + bleedMm[0][i];
      const double y = offset[1] + bleedMm[1][i];
      const double inside = clamp01((widthMm / 2 - std::abs(x)) / texelMm + 0.5) *
                            clamp01((heightMm / 2 - std::abs(y)) / texelMm + 0.5);
      if (inside == 0) continue;
      const std::array<float, 4> pixel =
          sampleInside(image, {0.5 + x / widthMm, 0.5 - y / heightMm});
      const float weight = static_cast<float>(inside * print.decal.opacity) * strength[i];
      const float alpha = pixel[3] * weight;
      float palest = 1;
      for (int c = 0; c < 3; ++c) {
        const float color = std::min(pixel[c] * weight, alpha);
        const float passes = isDye ? mix(1 - alpha + color, 1.0F, kDarkestInk) : 1 - alpha;
        const float adds = isDye ? 0 : kDarkestInk * alpha + kInkRange * color;
        ink.color[c][i] = ink.color[c][i] * passes + adds;
        ink.keeps[c][i] *= passes;
        palest = std::min(palest, passes);
      }
      ink.coverage[i] = 1 - (1 - ink.coverage[i]) * palest;
    }
  }
  return ink;
}

}  // namespace feltbake
