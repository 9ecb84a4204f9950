// Generates one fibre's path as a random walk.
//
// The nap is the dense, matted layer of fibres.
#include "fibres/walk.hpp"

namespace feltbake {
namespace {

// The constants were tuned by eye.
constexpr double kBendCorrelationMm = 0.35;  // The correlation length of the curvature.
constexpr double kToneCorrelationMm = 0.3;   // The correlation length of the brightness.
// A kink turns a fibre as far as this length of its usual curvature does.
constexpr double kKinkMm = 0.8;
// The correlation length of the vertical waves; longer for a tall fibre.
constexpr double kWaveCorrelationMm = 0.35;
// This is added to the height that scales the waves, so flat fibres wave too.
constexpr double kWaveBaseHeightMm = 0.15;
constexpr double kRootFadeMm = 0.5;     // The waves fade out within this distance of a root.
constexpr double kMinHeightMm = -0.14;  // The minimum height, which is inside the nap.
/// The files store a fibre's point count in one byte.
constexpr int kMaxSteps = 160;

/// An Ornstein-Uhlenbeck process: random values with unit variance, whose correlation decays
/// exponentially over the distance `correlationMm`.
class CorrelatedNoise {
 public:
  CorrelatedNoise(double stepMm, double correlationMm, Random& random)
      : decay_(portable::exp(-stepMm / correlationMm)),
        noiseScale_(std::sqrt(1 - decay_ * decay_)),
        value_(random.gaussian()) {}

  double next(Random& random) { return value_ = decay_ * value_ + noiseScale_ * random.gaussian(); }
  /// Returns the next value after a second low-pass filter, which removes corners. The result also
  /// has a variance of about 1.
  double nextSmooth(Random& random) {
    smooth_ = mix(next(random), smooth_, decay_);
    return smooth_ * std::sqrt(2 - square(noiseScale_));
  }

 private:
  double decay_;
  double noiseScale_;
  double value_;
  double smooth_ = 0;
};

}  // namespace

Path walk(const PathShape& shape, const PathExtent& extent, double headingRad, Random& random) {
  const double lengthMm = extent.spanMm + std::abs(extent.heightMm - shape.rootMm);
  const int steps = std::clamp(static_cast<int>(lengthMm / shape.stepMm), 2, kMaxSteps);
  const double stepMm = extent.spanMm / steps;
  const bool isLoop = random.uniform() < shape.loopFraction;
  const double curlPerMm = shape.curlPerMm.draw(random);
  const double riseFraction = std::min(shape.riseMm / (extent.spanMm + 1e-9), isLoop ? 0.5 : 1);
  const double waveAmplitudeMm = shape.waviness * (kWaveBaseHeightMm + std::abs(extent.heightMm));
  const double spring = shape.stiffnessPerMm * stepMm;
  CorrelatedNoise bend(stepMm, kBendCorrelationMm, random);
  // `weave` drives the fibre's vertical waves. It is unrelated to the weave of the cloth.
  CorrelatedNoise weave(stepMm, kWaveCorrelationMm * (1 + std::abs(extent.heightMm)), random);
  CorrelatedNoise toneNoise(stepMm, kToneCorrelationMm, random);

  const auto [startY, startX] = portable::sinCos(headingRad);
  double x = 0;
  double y = 0;
  double dx = startX;
  double dy = startY;
  Path path;
  path.reserve(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    // This is the fraction of the span from the nearest root. A loop has a root at each end.
    const double fromRoot = static_cast<double>(isLoop ? std::min(i, steps - i) : i) / steps;
    const double risen = std::min(fromRoot / riseFraction, 1.0);
    const double arch = risen + shape.droop * risen * (1 - risen);
    const double waveMm = waveAmplitudeMm * weave.nextSmooth(random) *
                          std::min(fromRoot * extent.spanMm / kRootFadeMm, 1.0);
    const double heightMm =
        std::max(mix(shape.rootMm, extent.heightMm, arch) + waveMm, kMinHeightMm);
    path.push_back({{static_cast<float>(x), static_cast<float>(y), 0},
                    static_cast<float>(heightMm),
                    static_cast<float>(toneNoise.next(random))});

    double turnRad = curlPerMm * stepMm * bend.next(random);
    if (random.uniform() < shape.kinksPerMm * stepMm)
      turnRad += curlPerMm * kKinkMm * random.gaussian();
    // Stiffness pulls the fibre back to its initial heading, so it makes waves and not coils.
    const double aheadX = dx - turnRad * dy + spring * startX;
    const double aheadY = dy + turnRad * dx + spring * startY;
    const double perLength = 1 / std::sqrt(aheadX * aheadX + aheadY * aheadY + 1e-12);
    dx = aheadX * perLength;
    dy = aheadY * perLength;
    x += dx * stepMm;
    y += dy * stepMm;
  }
  return path;
}

}  // namespace feltbake
