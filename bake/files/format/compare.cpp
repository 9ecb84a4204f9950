// Verifies a bake's files, and measures the differences between two bakes.
#include "format/compare.hpp"

#include <cassert>
#include <cmath>

#include "base/threads.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Returns one layer of a map, by its number.
using LayerSource = std::function<FloatImage(int)>;

/// Compares `layers` pairs of images. If `ignoresSign`, a texel equals its own negation.
MapDifference compareLayers(int layers, const LayerSource& a, const LayerSource& b,
                            bool ignoresSign) {
  MapDifference difference;
  double squares = 0;
  double count = 0;
  for (int layer = 0; layer < layers; ++layer) {
    FloatImage first = a(layer);
    FloatImage second = b(layer);
    assert(first.values.size() == second.values.size());
    if (layer == 0) difference.image = FloatImage(first.width, first.height * layers, 1);
    const Planes x = first.planes();
    const Planes y = second.planes();
    for (std::size_t i = 0; i < first.pixels(); ++i) {
      const float sign = ignoresSign && x[0][i] * y[0][i] + x[1][i] * y[1][i] < 0 ? -1 : 1;
      float& shown = difference.image.values[layer * first.pixels() + i];
      for (int c = 0; c < first.channels; ++c) {
        const float error = std::abs(x[c][i] - sign * y[c][i]);
        shown = std::max(shown, error);
        squares += static_cast<double>(error) * error;
      }
      difference.largest = std::max<double>(difference.largest, shown);
    }
    count += static_cast<double>(first.values.size());
  }
  difference.rms = std::sqrt(squares / count);
  return difference;
}

/// Returns one layer of `texture`, with its mips.
Texture singleLayer(const Texture& texture, int layer) {
  Texture single{texture.shape, {}};
  single.shape.layers = 1;
  for (int level = 0; const Bytes& texels : texture.levels) {
    const std::size_t bytes = single.shape.atLevel(level++).bytes();
    const ByteView part = ByteView(texels).subspan(layer * bytes, bytes);
    single.levels.emplace_back(part.begin(), part.end());
  }
  return single;
}

}  // namespace

Names verifyBake(const Bake& bake) {
  std::vector<std::function<void()>> checks = {[&] { requireUneditedConfig(bake); }};
  for (const auto& texture : bake.manifest.textures) {
    for (const auto& file : texture.second.files) {
      checks.emplace_back([&] { loadTexture(bake, texture.first, file.first); });
    }
  }
  checks.emplace_back([&] { loadStrays(bake); });
  if (bake.manifest.loft) checks.emplace_back([&] { loadLoft(bake); });
  checks.emplace_back([&] { loadMesh(bake); });
  for (const FileEntry& input : bake.manifest.inputs)
    checks.emplace_back([&] { loadFile(bake, input); });

  Names problems(checks.size());
  forEachIndex(checks.size(), [&](std::size_t i) {
    try {
      checks[i]();
    } catch (const Error& error) {
      problems[i] = error.what();
    }
  });
  std::erase(problems, "");
  return problems;
}

MapDifference compareMaps(const Texture& a, const Texture& b) {
  return compareLayers(
      a.shape.layers, [&](int layer) { return decodeTexture(a, /*level=*/0, layer); },
      [&](int layer) { return decodeTexture(b, /*level=*/0, layer); }, /*ignoresSign=*/false);
}

MapDifference compareMaps(const Bake& a, const Bake& b, MapId id) {
  const TextureShape& first = a.manifest.textures.at(id).shape;
  const TextureShape& second = b.manifest.textures.at(id).shape;
  if (first == second) return compareMaps(loadAsStored(a, id), loadAsStored(b, id));
  // A fallback is a tiny, constant texture, so it is enlarged to match the real map.
  const int width = hasMap(a, id) && hasMap(b, id) ? std::min(first.width, second.width)
                                                   : std::max(first.width, second.width);
  const int layers = std::min(first.layers, second.layers);
  const auto resampled = [&](const Bake& bake) -> LayerSource {
    return [&, mapping = mappingOf(id, bake.manifest.mapping),
            texture = loadTexture(bake, id)](int layer) {
      // If the nap has more layers in this bake, the one at the same height is compared.
      const int ownLayer = layer * (texture.shape.layers - 1) / std::max(layers - 1, 1);
      return resampleTexture(singleLayer(texture, ownLayer), mapping, width);
    };
  };
  // The mips of a map of directions do not keep each direction's sign.
  return compareLayers(layers, resampled(a), resampled(b),
                       /*ignoresSign=*/infoOf(id).mipRule == MipRule::direction);
}

double compareMaterials(Material a, Material b) {
  const auto first = materialConstants(a);
  const auto second = materialConstants(b);
  float largest = 0;
  for (std::size_t c = 0; c < first.size(); ++c) {
    for (std::size_t i = 0; i < first[c].values.size(); ++i)
      largest = std::max(largest, std::abs(first[c].values[i] - second[c].values[i]));
  }
  return largest;
}

}  // namespace feltbake
