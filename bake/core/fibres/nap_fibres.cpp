// Grows the fibres of the nap tile, either as a tangled mat or as upright pile.
//
// In this file, "mat" means the whole nap of flat-lying fibres, as opposed to pile (the `cones`
// style), unless it says "opaque". A point's `heightMm` holds a fraction of the nap's thickness,
// and not millimetres.
#include "fibres/nap.hpp"

#include "base/threads.hpp"
#include "felt/noise.hpp"

namespace feltbake {
namespace {

// The constants were tuned by eye. Heights are fractions of the nap's thickness.
// The cell size of the flow noise. Larger cells would reveal the tiling.
constexpr double kFlowMm = 3;
// How far the flow noise deflects pile from its combed direction.
constexpr float kFlowDeflection = 0.45F;
// The extra height of pile per unit of clump noise, as a fraction of nap.cones.lengthSpread.
constexpr float kPileClumpGain = 0.2F;
// How far a point moves toward a clump, per unit of gradient.
constexpr float kClingMm2 = 0.013F;
constexpr float kClumpGrowth = 0.3F;   // The relative gain in height per unit of clump noise.
constexpr float kClumpHeight = 0.06F;  // The offset in height per unit of clump noise.
constexpr float kMinClump = -0.6F;     // The minimum clump noise that the offset responds to.
// How far all fibres are lowered toward the opaque bottom layer.
constexpr float kMatDepth = 0.045F;
// The maximum height of flat-lying fibres, which is just under the top of the nap.
constexpr float kTopOfMat = 0.97F;
constexpr float kTopOfPile = 0.999F;  // The maximum height of pile.
// The relative standard deviation of the brightness along a flat-lying fibre.
constexpr float kToneVariation = 0.16F;

/// The channels of sharedFields(). The last two hold the slope for a mat, or the flow for pile.
enum Channel { kClumps, kSlopeX, kSlopeY, kFlowX = kSlopeX, kFlowY = kSlopeY };

/// Returns a periodic image of the noise that makes neighbouring fibres behave alike. Channel 0 is
/// the clump noise. The other two are its gradient for a mat, or a flow direction for pile.
FloatImage sharedFields(const Config& config, double tileMm) {
  // The image is kBatch texels square, so that each row is one batch of noise.
  const NoiseSpace space{config.seed, tileMm, tileMm / kBatch};
  const std::array<Noise, 3> noises = {Noise(space, Stream::napClumps, {{1.6, 0.68}, {0.75, 0.72}}),
                                       Noise(space, Stream::napFlowX, {{kFlowMm, 1}}),
                                       Noise(space, Stream::napFlowY, {{kFlowMm, 1}})};
  FloatImage image(kBatch, kBatch, 3);
  Batch3 row{};
  for (int x = 0; x < kBatch; ++x) row[0][x] = static_cast<float>((x + 0.5) * space.texelMm);
  for (int y = 0; y < kBatch; ++y) {
    row[1].fill(row[0][y]);
    for (int c = 0; c < 3; ++c) std::copy_n(noises[c](row).begin(), kBatch, &image.at(0, y, c));
  }
  if (config.nap.style == NapStyle::cones) return image;
  const auto clumps = [&](int x, int y) {
    return image.at((x + kBatch) % kBatch, (y + kBatch) % kBatch, kClumps);
  };
  const auto perMm = static_cast<float>(1 / (2 * space.texelMm));
  for (int y = 0; y < kBatch; ++y) {
    for (int x = 0; x < kBatch; ++x) {
      image.at(x, y, kSlopeX) = (clumps(x + 1, y) - clumps(x - 1, y)) * perMm;
      image.at(x, y, kSlopeY) = (clumps(x, y + 1) - clumps(x, y - 1)) * perMm;
    }
  }
  return image;
}

}  // namespace

std::vector<NapFibre> growNap(const Config& config, double tileMm) {
  const bool isPile = config.nap.style == NapStyle::cones;
  const FloatImage shared = sharedFields(config, tileMm);
  const auto sharedAt = [&](float xMm, float yMm) {
    return shared.sample(Mapping::tile, {xMm / tileMm, yMm / tileMm});
  };
  // Pile is combed toward +v.
  const auto combPile = [&](const Family&, const Sites& sites) {
    std::array<Growth, kBatch> growths;
    for (int i = 0; i < kBatch && isPile; ++i) {
      const std::array<float, 4> here = sharedAt(sites.positionMm[0][i], sites.positionMm[1][i]);
      const float x = kFlowDeflection * here[kFlowX] + 1e-6F;
      const float y = kFlowDeflection * here[kFlowY] + 1;
      growths[i].lay = {x / std::sqrt(x * x + y * y), y / std::sqrt(x * x + y * y)};
      growths[i].vigour +=
          kPileClumpGain * static_cast<float>(config.nap.cones.lengthSpread) * here[kClumps];
    }
    return growths;
  };
  // Moves a point toward the nearest clump, and raises it where the clump noise is high.
  const auto settleInMat = [&](FibrePoint& point) {
    const std::array<float, 4> here = sharedAt(point.positionMm[0], point.positionMm[1]);
    point.positionMm[0] += kClingMm2 * here[kSlopeX];
    point.positionMm[1] += kClingMm2 * here[kSlopeY];
    point.heightMm = std::min(point.heightMm * (1 + kClumpGrowth * here[kClumps]) +
                                  kClumpHeight * std::max(here[kClumps], kMinClump) - kMatDepth,
                              kTopOfMat);
  };

  const std::unique_ptr<Surface> tile = makeTile(tileMm);
  // The fibres grow on a flat tile, on which every candidate root is kept.
  const GrowthSurface substrate{config, *tile, /*maxAbundance=*/1, combPile};
  const std::vector<Family> families = familiesOf(Layer::nap, config, *tile);
  const std::vector<RootBatch> rootBatches = rootBatchesOf(families, substrate);
  return gather<NapFibre>(rootBatches.size(), [&](std::size_t i, std::vector<NapFibre>& nap) {
    const Family& family = *rootBatches[i].family;
    for (Fibre& fibre : grow(rootBatches[i], substrate)) {
      for (FibrePoint& point : fibre.points) {
        if (isPile) point.heightMm = std::min(point.heightMm, kTopOfPile);
        if (!isPile) settleInMat(point);
      }
      nap.push_back({std::move(fibre.points), fibre.widthMm,
                     fibre.widthMm * static_cast<float>(family.tipWidth),
                     static_cast<float>(family.tone.draw(fibre.random)),
                     isPile ? 0 : kToneVariation});
    }
  });
}

}  // namespace feltbake
