// Shades and encodes the slices of the repeating nap tile.
//
// A slice has four planes: coverage, two for the fibres' direction (kCos2 and kSin2, the cosine and
// sine of twice their angle), and brightness times coverage (kLight).
#include "fibres/nap.hpp"

#include "base/threads.hpp"
#include "felt/nap_size.hpp"

namespace feltbake {
namespace {

/// Blurs a periodic square image with a separable three-tap filter, whose taps are `radius` apart.
void blur(std::vector<float>& plane, int size, int radius) {
  const std::size_t total = plane.size();
  std::vector<float> rows(total);
  std::vector<float> padded(static_cast<std::size_t>(size) * 3);
  for (std::size_t row = 0; row < total; row += size) {
    for (std::size_t copy = 0; copy < 3; ++copy)
      std::copy_n(&plane[row], size, &padded[copy * size]);
    for (int x = 0; x < size; ++x) {
      rows[row + x] =
          (padded[size + x - radius] + padded[size + x] + padded[size + x + radius]) / 3;
    }
  }
  const std::size_t step = static_cast<std::size_t>(radius) * size;
  for (std::size_t row = 0; row < total; row += size) {
    const float* above = &rows[(row + total - step) % total];
    const float* below = &rows[(row + step) % total];
    for (int x = 0; x < size; ++x) plane[row + x] = (above[x] + rows[row + x] + below[x]) / 3;
  }
}

/// Approximates ambient occlusion in the nap by propagating skylight down through its layers. Each
/// layer blocks some light, and the remainder is blurred on its way to the next layer.
class Skylight {
 public:
  Skylight(const Config& config, double tileMm, std::size_t texels)
      : sky_(texels, 1), view_(texels, 1), shadow_(static_cast<float>(config.nap.shadow)) {
    const NapConfig& nap = config.nap;
    const double layerTexels = napThicknessMm(config) / (nap.layers - 1) * nap.resolution / tileMm;
    blurRadius_ = std::clamp(static_cast<int>(std::lround(layerTexels / 2)), 1, nap.resolution / 2);
    // One cone passes through many layers, so its cross-section only partly shades the next one.
    opacity_ = nap.style == NapStyle::cones
                   ? clamp01(static_cast<float>(napThicknessMm(config) / (nap.layers - 1) /
                                                nap.cones.widthMm) *
                             0.5F)
                   : 0.8F;
  }

  /// Multiplies the layer's light by the sky visibility. Call it for each layer, from the top down.
  void shade(FloatImage& layer) {
    const Planes planes = layer.planes();
    for (std::size_t i = 0; i < sky_.size(); ++i) {
      const float coverage = planes[kCoverage][i];
      const float lit = std::min(planes[kLight][i] * sky_[i], coverage);
      // nap.shadow weights the unlit part of the coverage, so fully lit fibres do not change.
      planes[kLight][i] = lit * coverage / std::max(lit + shadow_ * (coverage - lit), 1e-9F);
      sky_[i] *= 1 - opacity_ * coverage;
    }
    for (std::size_t i = 0; i < sky_.size(); ++i) {
      const float seen = view_[i] * planes[kCoverage][i];
      const float light = planes[kLight][i] / std::max(planes[kCoverage][i], 1e-6F);
      sums_[0] += seen * light;
      sums_[1] += seen * square(square(light));
      view_[i] -= seen;
    }
    blur(sky_, layer.width, blurRadius_);
  }

  /// Returns the mean of the light that is seen from above, and the mean of its fourth power.
  [[nodiscard]] std::array<float, 2> meanLight() const {
    const auto texels = static_cast<double>(sky_.size());
    return {static_cast<float>(sums_[0] / texels), static_cast<float>(sums_[1] / texels)};
  }

 private:
  std::vector<float> sky_;   ///< The fraction of the skylight that reaches each texel.
  std::vector<float> view_;  ///< The fraction of each texel that is visible from straight above.
  float shadow_;             ///< The key nap.shadow.
  std::array<double, 2> sums_{};  // The sums of the visible light and of its fourth power.
  int blurRadius_;                // The blur radius between layers, in texels.
  float opacity_;                 // The fraction of the light that a fully covered texel blocks.
};

/// Encodes a layer as RGBA8, with the signed direction channels biased so that 128 means zero.
void store(FloatImage& layer, std::uint8_t* texels) {
  const Planes planes = layer.planes();
  for (const NapPlane plane : {kCos2, kSin2}) {
    for (std::size_t i = 0; i < layer.pixels(); ++i)
      planes[plane][i] = (128 + 127 * planes[plane][i]) / 255;
  }
  encodeTexels(PixelFormat::rgba8, planes, layer.pixels(), texels);
}

}  // namespace

Nap bakeNap(const Config& config, double tileMm, const std::function<void()>& onLayer) {
  const std::vector<NapFibre> strands = growNap(config, tileMm);
  const TextureShape shape = shapeOf(config, MapId::napLayers);
  Nap nap{{shape, {}}, {}};
  Bytes& texels = nap.texture.levels.emplace_back(shape.bytes());
  Skylight skylight(config, tileMm, static_cast<std::size_t>(shape.width) * shape.height);

  constexpr std::size_t kMaxLayersAtOnce = 6;
  std::vector<FloatImage> layers(std::min(threadCount() + 1, kMaxLayersAtOnce));
  const auto fromTop = [&](std::size_t i) { return shape.layers - 1 - static_cast<int>(i); };
  // The pipeline rasterises layers in parallel, and shades them in order from the top. `layers` is
  // a ring buffer of those in progress.
  const auto rasterize = [&](std::size_t i) {
    layers[i % layers.size()] = rasterizeNapLayer(strands, config.nap, tileMm, fromTop(i));
  };
  const auto shade = [&](std::size_t i) {
    FloatImage layer = std::move(layers[i % layers.size()]);
    skylight.shade(layer);
    store(layer, &texels[shape.rowBytes() * shape.height * fromTop(i)]);
    onLayer();
  };
  Pipeline{static_cast<std::size_t>(shape.layers), layers.size(), rasterize, {shade}}.run();
  nap.meanLight = skylight.meanLight();
  return nap;
}

}  // namespace feltbake
