#include "felt/artwork.hpp"

#include "base/portable_math.hpp"
#include "seam/curve.hpp"
#include "seam/panels.hpp"

namespace feltbake {
namespace {

constexpr int kLongestControlSide = 8192;
constexpr int kLongestDecalSide = 4096;
/// No ink is a perfect black or white.
constexpr float kDarkestInk = 0.012F;
constexpr float kInkRange = 0.93F;

std::vector<FloatImage> loadPyramid(const BakeInputs& inputs, const ImagePath& image, ImageUse use,
                                    int longestSide) {
  std::vector<FloatImage> levels;
  if (image.path.empty()) return levels;
  levels.push_back(inputs.decode(image, use, longestSide));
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

Direction toDirection(const Vector& v) {
  return {v.x(), v.y(), v.z()};
}

}  // namespace

Artwork::Artwork(const BakeInputs& inputs)
    : isTile_(inputs.config.mapping == "tile"),
      radiusMm_(inputs.config.ballRadiusMm),
      widthMm_(isTile_ ? inputs.config.tileSizeMm : 2 * kPi * radiusMm_) {
  const Config& config = inputs.config;
  color_ = loadPyramid(inputs, config.felt.colorImage, ImageUse::color, kLongestControlSide);
  density_ = loadPyramid(inputs, config.felt.densityImage, ImageUse::data, kLongestControlSide);
  height_ = loadPyramid(inputs, config.nap.heightImage, ImageUse::data, kLongestControlSide);
  for (const Decal& decal : config.decals) {
    pictures_.push_back(loadPyramid(inputs, decal.image, ImageUse::color, kLongestDecalSide));
    addPrints(decal, SeamCurve(config.seam).panelTurnRad());
  }
}

void Artwork::addPrints(const Decal& decal, double panelTurnRad) {
  const auto angle = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
  Eigen::Matrix3d frame{{angle.cos, -angle.sin, 0}, {angle.sin, angle.cos, 0}, {0, 0, 1}};
  const Vector offset(decal.xMm, decal.yMm, 0);
  if (!isTile_ && offset.norm() > 0) {
    // Rolls the frame from +Z along a great circle.
    const auto half = portable::sinCos(offset.norm() / radiusMm_ / 2);
    const Vector axis = Vector::UnitZ().cross(offset).normalized() * half.sin;
    frame = Eigen::Quaterniond(half.cos, axis.x(), axis.y(), axis.z()).toRotationMatrix() * frame;
  }
  const Print front{decal, pictures_.size() - 1, toDirection(frame.col(2)),
                    toDirection(frame.col(0)), toDirection(frame.col(1))};
  if (isTile_ || decal.panel != "back") prints_.push_back(front);
  if (isTile_ || decal.panel == "front") return;
  const Panels panels(panelTurnRad);
  prints_.push_back({decal, front.picture, panels.swap(front.centre), panels.swap(front.right),
                     panels.swap(front.up)});
}

Batch4 Artwork::sampleControl(const Pyramid& pyramid, const Sites& sites, double texelMm) const {
  Batch4 values{};
  if (pyramid.empty()) return values;
  const FloatImage& image = levelFor(pyramid, widthMm_ / texelMm);
  const Mapping mapping = isTile_ ? Mapping::tile : Mapping::equirect;
  for (int i = 0; i < kBatch; ++i) {
    const Uv uv = isTile_
                      ? Uv{sites.positionMm[0][i] / widthMm_, 1 - sites.positionMm[1][i] / widthMm_}
                      : uvOf(mapping, sites.normalAt(i));
    const std::array<float, 4> pixel = image.sample(mapping, uv);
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

/// Rightward and upward from the print's centre. On the ball, distance from the centre is true.
Uv Artwork::offsetInPrintMm(const Print& print, const Sites& sites, int i) const {
  const auto dot = [](const Direction& a, const Direction& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  };
  if (isTile_) {
    const auto nearest = [&](double mm) {
      return mm - widthMm_ * std::floor(mm / widthMm_) - widthMm_ / 2;
    };
    const Direction offset = {nearest(sites.positionMm[0][i] - print.decal.xMm),
                              nearest(sites.positionMm[1][i] - print.decal.yMm), 0};
    return {dot(offset, print.right), dot(offset, print.up)};
  }
  const Direction normal = sites.normalAt(i);
  const double x =
      dot(normal, print.right) + 1e-12;  // the point opposite the centre needs a bearing
  const double y = dot(normal, print.up);
  const double sine = std::sqrt(x * x + y * y);
  const double scale = radiusMm_ * portable::atan2(sine, dot(normal, print.centre)) / sine;
  return {x * scale, y * scale};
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
    const bool isDye = print.decal.blend == "dye";
    for (int i = 0; i < kBatch; ++i) {
      const Uv offset = offsetInPrintMm(print, sites, i);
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
