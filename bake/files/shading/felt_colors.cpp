// Estimates the colour of the felt under ink and putty, by inpainting from the uncovered felt
// around them. The ownColor map holds the colours that come from a model or from `felt.colorImage`.
#include "shading/felt_colors.hpp"

#include <nlohmann/json.hpp>

#include "base/color.hpp"
#include "base/json.hpp"
#include "base/portable_math.hpp"
#include "shading/live_finish.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// An RGBA image with holes. `known` is each pixel's validity from 0 to 1, and `values` is
/// premultiplied by it.
struct PartialImage {
  FloatImage values, known;
};

/// Fills the holes from smaller copies of the image, by push-pull (Gortler and others 1996).
FloatImage fillHoles(PartialImage partial, Mapping mapping, const std::array<float, 4>& fallback) {
  FloatImage& image = partial.values;
  const auto halved = [](const FloatImage& whole) {
    return shrinkImage(whole, (whole.width + 1) / 2, (whole.height + 1) / 2);
  };
  const bool isLast = image.height <= 2;
  const FloatImage coarser =
      isLast ? FloatImage() : fillHoles({halved(image), halved(partial.known)}, mapping, fallback);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::array<float, 4> around =
          isLast ? fallback
                 : coarser.sample(mapping, {(x + 0.5) / image.width, (y + 0.5) / image.height});
      // Even a small amount of known felt in a texel is a better estimate than its surroundings.
      constexpr float kFullWeight = 0.1F;
      const float known = std::max(partial.known.at(x, y, 0), kFullWeight);
      const float missing = 1 - partial.known.at(x, y, 0) / known;
      for (int c = 0; c < 4; ++c)
        image.at(x, y, c) = image.at(x, y, c) / known + missing * around[c];
    }
  }
  return std::move(image);
}

/// Returns map `id` at a low resolution, with the areas under `masks` filled in from their
/// surroundings.
FloatImage inpaintMap(const Bake& bake, MapId id, std::initializer_list<MapId> masks,
                      const std::array<float, 4>& fallback) {
  constexpr int kWidth = 256;
  constexpr float kMaxMaskValue = 0.05F;  // A texel with a higher mask value counts as a hole.
  const Mapping mapping = bake.manifest.mapping;
  const int width = std::min(kWidth, bake.manifest.textures.at(id).shape.width);
  FloatImage image = resampleTexture(loadTexture(bake, id), mapping, width);
  FloatImage known(image.width, image.height, 1);
  std::fill(known.values.begin(), known.values.end(), 1.0F);
  for (const MapId mask : masks) {
    const FloatImage covered = resampleTexture(loadTexture(bake, mask), mapping, width);
    for (std::size_t i = 0; i < known.pixels(); ++i)
      known.values[i] = clamp01(known.values[i] - covered.values[i] / kMaxMaskValue);
  }
  for (std::size_t i = 0; i < image.values.size(); ++i)
    image.values[i] *= known.values[i % known.pixels()];
  return fillHoles({std::move(image), std::move(known)}, mapping, fallback);
}

}  // namespace

bool hasSeveralColors(const Manifest& manifest) {
  // bakedValue() reads a key of the bake's config.
  const auto isSet = [&](const char* key) { return !bakedValue(manifest, key).empty(); };
  // Only a seam's putty or a decal's ink can hide the felt's colour.
  const bool isCovered = manifest.seamLengthMm > 0 || isSet("decals");
  return isCovered && (manifest.mesh || isSet("felt.backColor") || isSet("felt.colorImage"));
}

FloatImage feltColors(const Bake& bake) {
  const LinearColor& feltColor = bake.manifest.material.feltColor;
  return inpaintMap(bake, MapId::albedo, {MapId::inkMask, MapId::puttyMask},
                    {feltColor[0], feltColor[1], feltColor[2], 1});
}

FloatImage ownFeltColors(const Bake& bake) {
  return inpaintMap(bake, MapId::ownColor, {MapId::puttyMask}, /*fallback=*/{});
}

}  // namespace feltbake
