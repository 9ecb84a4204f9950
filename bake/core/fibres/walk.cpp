#include "fibres/walk.hpp"

namespace feltbake {
namespace {

// Chosen by eye.
constexpr double kBendMemoryMm = 0.35;  // how far a fibre goes before its curvature has changed
constexpr double kTwistMemoryMm = 0.3;
constexpr double kKinkMm = 0.8;          // a kink turns it as much as this length of its curl would
constexpr double kWeaveMemoryMm = 0.35;  // of a flat fibre; a tall one's waves are longer
constexpr double kMinWeaveMm = 0.15;     // even a flat fibre weaves as one of this height
constexpr double kHeldMm = 0.5;          // this near a root, it cannot weave freely
constexpr double kDeepestMm = -0.14;
/// The files count a fibre's points in a byte.
constexpr int kMaxSteps = 160;

/// A first-order random process with a deviation of 1, which forgets itself over `memoryMm`.
class Wandering {
 public:
  Wandering(double stepMm, double memoryMm, Random& random)
      : keep_(portable::exp(-stepMm / memoryMm)),
        renew_(std::sqrt(1 - keep_ * keep_)),
        value_(random.bell()) {}

  double next(Random& random) { return value_ = keep_ * value_ + renew_ * random.bell(); }
  /// The same through a second such filter, which leaves no corners. Its deviation is about 1 too.
  double nextSmooth(Random& random) {
    smooth_ = mix(next(random), smooth_, keep_);
    return smooth_ * std::sqrt(2 - square(renew_));
  }

 private:
  double keep_;
  double renew_;
  double value_;
  double smooth_ = 0;
};

}  // namespace

Path walk(const PathShape& shape, const Reach& reach, double headingRad, Random& random) {
  const double lengthMm = reach.spanMm + std::abs(reach.heightMm - shape.rootMm);
  const int steps = std::clamp(static_cast<int>(lengthMm / shape.stepMm), 2, kMaxSteps);
  const double stepMm = reach.spanMm / steps;
  const bool isLoop = random.uniform() < shape.loops;
  const double curlPerMm = shape.curlPerMm.draw(random);
  const double riseShare = std::min(shape.riseMm / (reach.spanMm + 1e-9), isLoop ? 0.5 : 1);
  const double weaveMm = shape.weave * (kMinWeaveMm + std::abs(reach.heightMm));
  const double spring = shape.stiffnessPerMm * stepMm;
  Wandering bend(stepMm, kBendMemoryMm, random);
  Wandering weave(stepMm, kWeaveMemoryMm * (1 + std::abs(reach.heightMm)), random);
  Wandering twist(stepMm, kTwistMemoryMm, random);

  const auto [startY, startX] = portable::sinCos(headingRad);
  double x = 0;
  double y = 0;
  double dx = startX;
  double dy = startY;
  Path path;
  path.reserve(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double fromRoot = static_cast<double>(isLoop ? std::min(i, steps - i) : i) / steps;
    const double risen = std::min(fromRoot / riseShare, 1.0);
    const double arch = risen + shape.droop * risen * (1 - risen);
    const double waveMm =
        weaveMm * weave.nextSmooth(random) * std::min(fromRoot * reach.spanMm / kHeldMm, 1.0);
    const double heightMm = std::max(mix(shape.rootMm, reach.heightMm, arch) + waveMm, kDeepestMm);
    path.push_back({{static_cast<float>(x), static_cast<float>(y), 0},
                    static_cast<float>(heightMm),
                    static_cast<float>(twist.next(random))});

    double turn = curlPerMm * stepMm * bend.next(random);
    if (random.uniform() < shape.kinksPerMm * stepMm) turn += curlPerMm * kKinkMm * random.bell();
    // Stiffness makes crimp a wave about the way that the fibre lies, and not a curl.
    const double aheadX = dx - turn * dy + spring * startX;
    const double aheadY = dy + turn * dx + spring * startY;
    const double perLength = 1 / std::sqrt(aheadX * aheadX + aheadY * aheadY + 1e-12);
    dx = aheadX * perLength;
    dy = aheadY * perLength;
    x += dx * stepMm;
    y += dy * stepMm;
  }
  return path;
}

}  // namespace feltbake
