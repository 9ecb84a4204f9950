#include "shading/felt_colors.hpp"

#include <nlohmann/json.hpp>

#include "base/color.hpp"
#include "base/json.hpp"
#include "base/portable_math.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Fills a premultiplied image's clear parts from its smaller copies: push-pull (Gortler and others
/// 1996).
void fillIn(FloatImage& image, Mapping mapping, const LinearColor& lastResort) {
  FloatImage small = shrinkImage(image, (image.width + 1) / 2, (image.height + 1) / 2);
  const bool isLast = image.height <= 2;
  if (!isLast) fillIn(small, mapping, lastResort);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const auto around =
          small.sample(mapping, {(x + 0.5) / image.width, (y + 0.5) / image.height});
      // Even a little of a texel's own felt says more than its surroundings do.
      constexpr float kEnough = 0.1F;
      const float known = std::max(image.at(x, y, 3), kEnough);
      const float missing = 1 - image.at(x, y, 3) / known;
      for (int c = 0; c < 3; ++c)
        image.at(x, y, c) =
            image.at(x, y, c) / known + missing * (isLast ? lastResort[c] : around[c]);
      image.at(x, y, 3) = 1;
    }
  }
}

}  // namespace

bool hasSeveralColors(const Manifest& manifest) {
  const Json config = parseJson(asBytes(manifest.config));
  const auto isSet = [&](const char* key) {
    const Json::json_pointer path(key);
    return config.contains(path) && !config[path].empty() && config[path] != Json("");
  };
  const bool isCovered = manifest.seamLengthMm > 0 || isSet("/decals");
  return isCovered && (manifest.mesh || isSet("/felt/backColor") || isSet("/felt/colorImage"));
}

FloatImage feltColors(const Bake& bake) {
  constexpr int kWidth = 256;
  const Manifest& manifest = bake.manifest;
  const int width = std::min(kWidth, manifest.textures.at(MapId::albedo).shape.width);
  const auto load = [&](MapId id) {
    return resampleTexture(loadTexture(bake, id), manifest.mapping, width);
  };
  FloatImage image = load(MapId::albedo);
  const FloatImage ink = load(MapId::inkMask);
  const FloatImage putty = load(MapId::puttyMask);
  const Planes planes = image.planes();
  for (std::size_t i = 0; i < image.pixels(); ++i) {
    constexpr float kTrace = 0.05F;  // a texel with more ink or putty than this is left out
    planes[3][i] = clamp01(1 - (ink.values[i] + putty.values[i]) / kTrace);
    for (int c = 0; c < 3; ++c) planes[c][i] *= planes[3][i];
  }
  fillIn(image, manifest.mapping, manifest.material.feltColor);
  return image;
}

}  // namespace feltbake
