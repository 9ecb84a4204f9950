#include "fibres/nap.hpp"

#include "base/threads.hpp"
#include "felt/noise.hpp"

namespace feltbake {
namespace {

// Chosen by eye. Heights are shares of the nap's thickness.
constexpr double kFlowMm = 3;          // no more, or it would show as the tile repeats
constexpr float kFlowParting = 0.45F;  // how far the flow turns pile from its comb
constexpr float kClumpVigour =
    0.2F;  // of pile's spread of lengths: how much taller it is in a clump
constexpr float kClingMm2 = 0.013F;    // how far the mat slides up a clump, for each unit of slope
constexpr float kClumpGrowth = 0.3F;   // how much taller its fibres are in a clump,
constexpr float kClumpHeight = 0.06F;  // and how much higher they all lie there
constexpr float kDeepestHollow = -0.6F;
constexpr float kMatSink = 0.045F;
constexpr float kTopOfMat = 0.97F;
constexpr float kTopOfPile = 0.999F;
constexpr float kTwistTone = 0.16F;

enum Channel { kClumps, kSlopeX, kSlopeY, kFlowX = kSlopeX, kFlowY = kSlopeY };

/// What neighbouring fibres share: clumps, and either their slope or, for pile, a flow.
FloatImage sharedFields(const Config& config, double tileMm) {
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
      const float x = kFlowParting * here[kFlowX] + 1e-6F;
      const float y = kFlowParting * here[kFlowY] + 1;
      growths[i].lay = {x / std::sqrt(x * x + y * y), y / std::sqrt(x * x + y * y)};
      growths[i].vigour +=
          kClumpVigour * static_cast<float>(config.nap.cones.lengthSpread) * here[kClumps];
    }
    return growths;
  };
  const auto settleInMat = [&](FibrePoint& point) {
    const std::array<float, 4> here = sharedAt(point.placeMm[0], point.placeMm[1]);
    point.placeMm[0] += kClingMm2 * here[kSlopeX];
    point.placeMm[1] += kClingMm2 * here[kSlopeY];
    point.heightMm = std::min(point.heightMm * (1 + kClumpGrowth * here[kClumps]) +
                                  kClumpHeight * std::max(here[kClumps], kDeepestHollow) - kMatSink,
                              kTopOfMat);
  };

  const std::unique_ptr<Surface> tile = makeTile(tileMm);
  const Ground ground{config, *tile, 1, combPile};
  const std::vector<Family> families = familiesOf(Layer::nap, config, *tile);
  const std::vector<Patch> patches = patchesOf(families, ground);
  return gather<NapFibre>(patches.size(), [&](std::size_t i, std::vector<NapFibre>& nap) {
    const Family& family = *patches[i].family;
    for (Fibre& fibre : grow(patches[i], ground)) {
      for (FibrePoint& point : fibre.points) {
        if (isPile) point.heightMm = std::min(point.heightMm, kTopOfPile);
        if (!isPile) settleInMat(point);
      }
      nap.push_back({std::move(fibre.points), fibre.widthMm,
                     fibre.widthMm * static_cast<float>(family.tipWidth),
                     static_cast<float>(family.tone.draw(fibre.random)), isPile ? 0 : kTwistTone});
    }
  });
}

}  // namespace feltbake
