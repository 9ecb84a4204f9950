#include "felt/nap_strands.hpp"

#include <tbb/parallel_for.h>

#include "felt/noise.hpp"
#include "texture/texture.hpp"

namespace feltbake {
namespace {

constexpr double kStepMm = 0.2;

/// What neighbouring strands share: a flow (channels 0, 1) and how high they bunch (2). Nothing in
/// it is much over 3 mm, which would show as the tile repeats; the ball's maps hold that.
FloatImage sharedFields(const Config& config, double tileMm) {
  const NoiseSpace space{config.seed, tileMm, tileMm / kBatch};
  const std::array<Noise, 3> noises = {Noise(space, Stream::napFlowX, {{3, 1}}),
                                       Noise(space, Stream::napFlowY, {{3, 1}}),
                                       Noise(space, Stream::napClumps, {{1.7, 0.65}, {0.8, 0.75}})};
  FloatImage image(kBatch, kBatch, 3);
  Batch3 row{};
  for (int x = 0; x < kBatch; ++x) row[0][x] = static_cast<float>((x + 0.5) * space.texelMm);
  for (int y = 0; y < kBatch; ++y) {
    row[1].fill(row[0][y]);
    for (int c = 0; c < 3; ++c) std::copy_n(noises[c](row).begin(), kBatch, &image.at(0, y, c));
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
  double x = random.uniform(0, tileMm);
  double y = random.uniform(0, tileMm);
  double heading = random.uniform(0, 2 * kPi);
  const int steps = 2 + static_cast<int>(nap.strandLengthMm * random.uniform(0.4, 1.6) / kStepMm);
  // Wool is crimped and nylon is nearly straight; felt has both.
  const double curl = random.uniform(0.3, 1.6) / nap.curlRadiusMm;
  const double level = 0.15 * random.exponential();
  const double waveRadPerMm = 2 * kPi / random.uniform(3.5, 9);
  const double wavePhase = random.uniform(0, 2 * kPi);
  const auto widthMm = static_cast<float>(nap.strandWidthMm * random.uniform(0.7, 1.35));
  NapStrand strand{{}, widthMm, widthMm};
  const double tone = random.uniform(0.74, 1.02);
  strand.points.reserve(steps + 1);
  Wandering bend(random, 0.9);
  // A fibre twists as it goes, so it catches the light in short runs.
  Wandering twist(random, 0.45);
  for (int i = 0; i <= steps; ++i) {
    const auto [flowX, flowY, clump, unused] =
        shared.sample(Mapping::tile, {x / tileMm, y / tileMm});
    const double wave = portable::sinCos(wavePhase + i * kStepMm * waveRadPerMm).sin;
    const double rooted = smoothstep(0.0, 0.8, i * kStepMm);
    const double z = (level * (1 + 0.55 * wave) + 0.06 * wave) * rooted + 0.055 * clump - 0.07;
    strand.points.push_back(
        pointOf(x, y, std::min(z, 0.97), tone * (1 + 0.13 * twist.next(random))));

    const auto [sin, cos] = portable::sinCos(heading);
    const double along = cos * flowX + sin * flowY;
    const double across = cos * flowY - sin * flowX;
    const double pull = 0.7 * along * across / (0.5 + along * along + across * across);
    heading += (curl * bend.next(random) + pull) * kStepMm;
    x += cos * kStepMm;
    y += sin * kStepMm;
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

double napTileMm(const Config& config, const Surface& surface) {
  const double periodMm = surface.periodMm();
  if (periodMm == 0) return config.nap.tileMm;
  return periodMm / std::max(1.0, std::round(periodMm / config.nap.tileMm));
}

double napThicknessMm(const Config& config) {
  const NapConfig& nap = config.nap;
  return nap.heightMm * (nap.style == NapStyle::cones
                             ? portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).cos
                             : 1);
}

std::vector<NapStrand> growNapStrands(const Config& config, double tileMm) {
  const NapConfig& nap = config.nap;
  const bool isCones = nap.style == NapStyle::cones;
  // A tile that a swatch has resized keeps the same strands to the area.
  const double count =
      isCones ? nap.cones.perCm2 * square(tileMm / 10) : nap.strands * square(tileMm / nap.tileMm);
  const FloatImage shared = sharedFields(config, tileMm);
  std::vector<NapStrand> strands(std::lround(count));
  tbb::parallel_for(std::size_t{0}, strands.size(), [&](std::size_t i) {
    Random random = randomFor(config.seed, Stream::napStrands, i);
    strands[i] = (isCones ? growCone : growFelt)(nap, shared, tileMm, random);
  });
  return strands;
}

}  // namespace feltbake
