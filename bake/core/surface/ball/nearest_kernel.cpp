// The SIMD search of SeamFinder::find(). Highway compiles it once for each instruction set.
//
// The search finds the nearest sample of the ball's seam, and then the distance to that sample's
// osculating circle. The samples cover one quadrant, in runs of kRun that each have a bounding
// sphere.
#include "surface/ball/nearest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "surface/ball/nearest_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace feltbake::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// This file uses no fused multiply-add and no approximate reciprocal, because their results differ
// between instruction sets.
using Floats = hn::ScalableTag<float>;
using Ints = hn::RebindToSigned<Floats>;
using V = hn::Vec<Floats>;  ///< One float in each SIMD lane.

HWY_INLINE V splat(float value) {
  return hn::Set(Floats(), value);
}

/// Returns the angle, from 0 to π, that has this sine (>= 0) and cosine.
HWY_INLINE V angleOf(V sin, V cos) {
  const V absCos = hn::Abs(cos);
  // Halving the angle twice brings its tangent under 0.42, where seven terms of the arctangent
  // series reach float precision.
  const V tanHalfAngle = sin / (hn::Sqrt(sin * sin + absCos * absCos) + absCos);
  const V x = tanHalfAngle / (splat(1) + hn::Sqrt(splat(1) + tanHalfAngle * tanHalfAngle));
  V sum = splat(0);
  for (int n = 13; n >= 1; n -= 2) sum = splat(1 / static_cast<float>(n)) - x * x * sum;
  const V acute = splat(4) * x * sum;
  return hn::IfThenElse(cos < splat(0), splat(3.14159265F) - acute, acute);
}

// Returns the squared distance to a sample. A dot product would be cheaper, but near 1 a float is
// too coarse to tell neighbouring samples apart.
HWY_INLINE V squaredDistance(const SeamFinder::Table& table, int sample, V x, V y, V z) {
  const V dx = x - splat(table.point[0][sample]);
  const V dy = y - splat(table.point[1][sample]);
  const V dz = z - splat(table.point[2][sample]);
  return dx * dx + dy * dy + dz * dz;
}

HWY_INLINE hn::Vec<Ints> nearestSample(const SeamFinder::Table& table, V x, V y, V z) {
  constexpr int kRun = SeamFinder::kRun;
  constexpr float kFarSquared = 5;  // More than any squared distance on the unit sphere.
  V nearest = splat(kFarSquared);
  V squaredToMiddle[SeamFinder::kSamples /
                    kRun];  // NOLINT(*-c-arrays): std::array would drop the alignment
  for (int first = 0; first < SeamFinder::kSamples; first += kRun) {
    squaredToMiddle[first / kRun] = squaredDistance(table, first + kRun / 2, x, y, z);
    nearest = hn::Min(nearest, squaredToMiddle[first / kRun]);
  }
  const V upperBound = hn::Sqrt(nearest);

  nearest = splat(kFarSquared);
  auto best = hn::Zero(Ints());
  for (int first = 0; first < SeamFinder::kSamples; first += kRun) {
    const V searchRadius = upperBound + splat(table.runRadius[first / kRun]);
    if (hn::AllTrue(Floats(), squaredToMiddle[first / kRun] > searchRadius * searchRadius))
      continue;
    for (int k = first; k < first + kRun; ++k) {
      const V squared = squaredDistance(table, k, x, y, z);
      best = hn::IfThenElse(hn::RebindMask(Ints(), squared < nearest), hn::Set(Ints(), k), best);
      nearest = hn::Min(nearest, squared);
    }
  }
  return best;
}

void findKernel(const SeamFinder::Table& table, const Batch3& directions, NearestSeam& out) {
  const Floats d;
  const V cos = splat(table.rotationCos);
  const V sin = splat(table.rotationSin);
  for (std::size_t i = 0; i < kBatch; i += hn::Lanes(d)) {
    const V ballX = hn::LoadU(d, &directions[0][i]);
    const V ballY = hn::LoadU(d, &directions[1][i]);
    const V z = hn::LoadU(d, &directions[2][i]);
    // Rotate about +Z into the frame in which the seam is mirror-symmetric in x and y.
    const V x = cos * ballX + sin * ballY;
    const V y = cos * ballY - sin * ballX;
    const auto sample = nearestSample(table, hn::Abs(x), hn::Abs(y), z);

    // Mirror the osculating circle back into the query's quadrant. Its centre stays on the +Z
    // panel's side of the seam.
    const V axisX = hn::GatherIndex(d, table.axis[0].data(), sample) * hn::CopySign(splat(1), x);
    const V axisY = hn::GatherIndex(d, table.axis[1].data(), sample) * hn::CopySign(splat(1), y);
    const V axisZ = hn::GatherIndex(d, table.axis[2].data(), sample);
    // axis × query points along the seam, and its length is the sine of the angle between the two.
    const V alongX = axisY * z - axisZ * y;
    const V alongY = axisZ * x - axisX * z;
    const V alongZ = axisX * y - axisY * x;
    const V length = hn::Sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
    const V angleFromAxis = angleOf(length, axisX * x + axisY * y + axisZ * z);
    hn::StoreU(hn::GatherIndex(d, table.radiusRad.data(), sample) - angleFromAxis, d,
               &out.distanceRad[i]);

    const V scale = splat(1) / hn::Max(length, splat(1e-20F));
    hn::StoreU((cos * alongX - sin * alongY) * scale, d, &out.tangent[0][i]);
    hn::StoreU((sin * alongX + cos * alongY) * scale, d, &out.tangent[1][i]);
    hn::StoreU(alongZ * scale, d, &out.tangent[2][i]);
  }
}

}  // namespace feltbake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace feltbake {

HWY_EXPORT(findKernel);

NearestSeam SeamFinder::find(const Batch3& directions) const {
  NearestSeam nearest;
  HWY_DYNAMIC_DISPATCH(findKernel)(table_, directions, nearest);
  return nearest;
}

}  // namespace feltbake
#endif
