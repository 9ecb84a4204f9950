#include "shading/felt_colors.hpp"

#include <nlohmann/json.hpp>

#include "base/color.hpp"
#include "base/json.hpp"
#include "base/portable_math.hpp"
#include "shading/live_finish.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Four channels, and then how far each pixel is known, by which those are premultiplied.
struct Patchy {
  FloatImage values, known;
};

/// Fills what is not known from smaller copies: push-pull (Gortler and others 1996).
FloatImage filledIn(Patchy patchy, Mapping mapping, const std::array<float, 4>& lastResort) {
  FloatImage& image = patchy.values;
  const auto halved = [](const FloatImage& whole) {
    return shrinkImage(whole, (whole.width + 1) / 2, (whole.height + 1) / 2);
  };
  const bool isLast = image.height <= 2;
  const FloatImage small =
      isLast ? FloatImage() : filledIn({halved(image), halved(patchy.known)}, mapping, lastResort);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::array<float, 4> around =
          isLast ? lastResort
                 : small.sample(mapping, {(x + 0.5) / image.width, (y + 0.5) / image.height});
      // Even a little of a texel's own felt says more than its surroundings do.
      constexpr float kEnough = 0.1F;
      const float known = std::max(patchy.known.at(x, y, 0), kEnough);
      const float missing = 1 - patchy.known.at(x, y, 0) / known;
      for (int c = 0; c < 4; ++c)
        image.at(x, y, c) = image.at(x, y, c) / known + missing * around[c];
    }
  }
  return std::move(image);
}

/// Map `id`, small, with what `masks` cover filled in from around it.
FloatImage carriedOver(const Bake& bake, MapId id, std::initializer_list<MapId> masks,
                       const std::array<float, 4>& lastResort) {
  constexpr int kWidth = 256;
  constexpr float kTrace = 0.05F;  // a texel with more of them than this is left out
  const Mapping mapping = bake.manifest.mapping;
  const int width = std::min(kWidth, bake.manifest.textures.at(id).shape.width);
  FloatImage image = resampleTexture(loadTexture(bake, id), mapping, width);
  FloatImage known(image.width, image.height, 1);
  std::fill(known.values.begin(), known.values.end(), 1.0F);
  for (const MapId mask : masks) {
    const FloatImage covered = resampleTexture(loadTexture(bake, mask), mapping, width);
    for (std::size_t i = 0; i < known.pixels(); ++i)
      known.values[i] = clamp01(known.values[i] - covered.values[i] / kTrace);
  }
  for (std::size_t i = 0; i < image.values.size(); ++i)
    image.values[i] *= known.values[i % known.pixels()];
  return filledIn({std::move(image), std::move(known)}, mapping, lastResort);
}

}  // namespace

bool hasSeveralColors(const Manifest& manifest) {
  const auto isSet = [&](const char* key) { return !bakedValue(manifest, key).empty(); };
  const bool isCovered = manifest.seamLengthMm > 0 || isSet("decals");
  return isCovered && (manifest.mesh || isSet("felt.backColor") || isSet("felt.colorImage"));
}

FloatImage feltColors(const Bake& bake) {
  const LinearColor& usual = bake.manifest.material.feltColor;
  return carriedOver(bake, MapId::albedo, {MapId::inkMask, MapId::puttyMask},
                     {usual[0], usual[1], usual[2], 1});
}

FloatImage ownFeltColors(const Bake& bake) {
  return carriedOver(bake, MapId::ownColor, {MapId::puttyMask}, {});
}

}  // namespace feltbake
