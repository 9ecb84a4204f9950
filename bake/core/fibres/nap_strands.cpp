#include "fibres/nap_strands.hpp"

#include "base/threads.hpp"
#include "felt/noise.hpp"
#include "texture/texture.hpp"

namespace feltbake {
namespace {

constexpr double kStepMm = 0.2;

/// What neighbouring strands share: a flow (channels 0, 1) and how high they bunch (2). Nothing in
/// it is much over 3 mm, which would show as the tile repeats; the ball's maps hold that. Felt's
/// flow runs up the slope of its bunching, so that strands cling together.
FloatImage sharedFields(const Config& config, double tileMm) {
  const NoiseSpace space{config.seed, tileMm, tileMm / kBatch};
  const std::array<Noise, 3> noises = {
      Noise(space, Stream::napFlowX, {{3, 1}}), Noise(space, Stream::napFlowY, {{3, 1}}),
      Noise(space, Stream::napClumps, {{1.6, 0.68}, {0.75, 0.72}})};
  FloatImage image(kBatch, kBatch, 3);
  Batch3 row{};
  for (int x = 0; x < kBatch; ++x) row[0][x] = static_cast<float>((x + 0.5) * space.texelMm);
  for (int y = 0; y < kBatch; ++y) {
    row[1].fill(row[0][y]);
    for (int c = 0; c < 3; ++c) std::copy_n(noises[c](row).begin(), kBatch, &image.at(0, y, c));
  }
  if (config.nap.style == NapStyle::cones) return image;
  const auto bunching = [&](int x, int y) {
    return image.at((x + kBatch) % kBatch, (y + kBatch) % kBatch, 2);
  };
  const auto perMm = static_cast<float>(1 / (2 * space.texelMm));
  for (int y = 0; y < kBatch; ++y) {
    for (int x = 0; x < kBatch; ++x) {
      image.at(x, y, 0) = (bunching(x + 1, y) - bunching(x - 1, y)) * perMm;
      image.at(x, y, 1) = (bunching(x, y + 1) - bunching(x, y - 1)) * perMm;
    }
  }
  return image;
}

std::array<float, 4> pointOf(double x, double y, double z, double tone) {
  return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z),
          static_cast<float>(tone)};
}

/// A first-order random process with deviation 1, which forgets itself over `memoryMm`.
class Wandering {
 public:
  Wandering(Random& random, double memoryMm)
      : keep_(1 - kStepMm / memoryMm), value_(random.bell()) {}

  double next(Random& random) {
    value_ = keep_ * value_ + std::sqrt(1 - keep_ * keep_) * random.bell();
    return value_;
  }

 private:
  double keep_;
  double value_;
};

NapStrand growFelt(const NapConfig& nap, const FloatImage& shared, double tileMm, Random& random) {
  // Chosen by eye. Heights are shares of the nap's thickness.
  constexpr double kShortEnds = 0.42;
  constexpr double kKinkEveryMm = 0.8;
  constexpr double kClingMm2 = 0.013;
  constexpr double kBunchHeight = 0.06;

  double x = random.uniform(0, tileMm);
  double y = random.uniform(0, tileMm);
  auto [dy, dx] = portable::sinCos(random.uniform(0, 2 * kPi));
  const bool isEnd = random.uniform() < kShortEnds;
  const double lengthMm =
      nap.strandLengthMm * (isEnd ? random.uniform(0.1, 0.3) : random.uniform(0.6, 1.6));
  const int steps = 2 + static_cast<int>(lengthMm / kStepMm);
  // Wool is crimped and nylon is nearly straight; felt has both.
  const double curl = random.uniform(0.6, 1.7) / nap.curlRadiusMm;
  const double level = isEnd ? 0.16 + 0.15 * random.exponential() : 0.09 * random.exponential();
  const auto widthMm = static_cast<float>(nap.strandWidthMm * random.uniform(0.7, 1.35));
  NapStrand strand{{}, widthMm, widthMm};
  const double tone = random.uniform(0.7, 1.04);
  strand.points.reserve(steps + 1);
  Wandering bend(random, 0.5);
  Wandering weave(random, 1.2);
  // A fibre twists as it goes, so it catches the light in short runs.
  Wandering twist(random, 0.4);
  for (int i = 0; i <= steps; ++i) {
    const auto [slopeX, slopeY, bunch, unused] =
        shared.sample(Mapping::tile, {x / tileMm, y / tileMm});
    const double wave = weave.next(random);
    const double rooted = smoothstep(0.0, 0.7, i * kStepMm);
    const double z = (level * (1 + 0.3 * bunch + 0.35 * wave) + 0.05 * wave) * rooted +
                     kBunchHeight * std::max(bunch, -0.6F) - 0.045;
    strand.points.push_back(pointOf(x + kClingMm2 * slopeX, y + kClingMm2 * slopeY,
                                    std::min(z, 0.97), tone * (1 + 0.16 * twist.next(random))));

    const bool kinks = random.uniform() * kKinkEveryMm < kStepMm;
    const double turn = curl * (bend.next(random) * kStepMm + (kinks ? 0.8 * random.bell() : 0));
    const double inverse = 1 / std::sqrt(1 + turn * turn);
    std::tie(dx, dy) = std::pair((dx - turn * dy) * inverse, (dy + turn * dx) * inverse);
    x += dx * kStepMm;
    y += dy * kStepMm;
  }
  return strand;
}

NapStrand growCone(const NapConfig& nap, const FloatImage& shared, double tileMm, Random& random) {
  constexpr int kSteps = 8;
  const double x = random.uniform(0, tileMm);
  const double y = random.uniform(0, tileMm);
  const auto [flowX, flowY, clump, unused] = shared.sample(Mapping::tile, {x / tileMm, y / tileMm});
  const double share = 1 - nap.cones.lengthSpread * clamp01(random.uniform() - 0.2 * clump);
  // Combed toward +v, parted a little by the flow.
  const double leanX = 0.45 * flowX + 0.25 * random.bell();
  const double leanY = 1 + 0.45 * flowY + 0.25 * random.bell();
  const double reachMm =
      nap.heightMm * share * portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).sin;
  const auto widthMm = static_cast<float>(nap.cones.widthMm * random.uniform(0.8, 1.2));
  NapStrand strand{{}, widthMm, 0.08F * widthMm};
  const double tone = random.uniform(0.8, 1.2);
  for (int i = 0; i <= kSteps; ++i) {
    const double t = static_cast<double>(i) / kSteps;
    const double outMm = reachMm * t * (0.6 + 0.4 * t);
    strand.points.push_back(
        pointOf(x + leanX * outMm, y + leanY * outMm, mix(-0.02, share * 0.999, t), tone));
  }
  return strand;
}

}  // namespace

std::vector<NapStrand> growNapStrands(const Config& config, double tileMm) {
  const NapConfig& nap = config.nap;
  const bool isCones = nap.style == NapStyle::cones;
  // A tile that a swatch has resized keeps the same strands to the area.
  const double count =
      isCones ? nap.cones.perCm2 * square(tileMm / 10) : nap.strands * square(tileMm / nap.tileMm);
  const FloatImage shared = sharedFields(config, tileMm);
  std::vector<NapStrand> strands(std::lround(count));
  forEachIndex(strands.size(), [&](std::size_t i) {
    Random random = randomFor(config.seed, Stream::napStrands, i);
    strands[i] = (isCones ? growCone : growFelt)(nap, shared, tileMm, random);
  });
  return strands;
}

}  // namespace feltbake
