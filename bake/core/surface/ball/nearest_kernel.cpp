#include "surface/ball/nearest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "surface/ball/nearest_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace feltbake::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// No fused multiply-add and no approximate reciprocal here: not every target has the same ones.
using Floats = hn::ScalableTag<float>;
using Ints = hn::RebindToSigned<Floats>;
using V = hn::Vec<Floats>;

HWY_INLINE V all(float value) {
  return hn::Set(Floats(), value);
}

/// The angle, from 0 to π, with this sine (>= 0) and cosine.
HWY_INLINE V angleOf(V sin, V cos) {
  const V side = hn::Abs(cos);
  // Halving twice brings the tangent under 0.42, where seven terms of the series reach float
  // precision.
  const V half = sin / (hn::Sqrt(sin * sin + side * side) + side);
  const V x = half / (all(1) + hn::Sqrt(all(1) + half * half));
  V sum = all(0);
  for (int n = 13; n >= 1; n -= 2) sum = all(1 / static_cast<float>(n)) - x * x * sum;
  const V acute = all(4) * x * sum;
  return hn::IfThenElse(cos < all(0), all(3.14159265F) - acute, acute);
}

// Dot products near 1 are too coarse in floats to tell neighbouring samples apart.
HWY_INLINE V squaredDistance(const SeamFinder::Table& table, int sample, V x, V y, V z) {
  const V dx = x - all(table.point[0][sample]);
  const V dy = y - all(table.point[1][sample]);
  const V dz = z - all(table.point[2][sample]);
  return dx * dx + dy * dy + dz * dz;
}

HWY_INLINE hn::Vec<Ints> nearestSample(const SeamFinder::Table& table, V x, V y, V z) {
  constexpr int kRun = SeamFinder::kRun;
  V nearest = all(5);
  V toMiddle[SeamFinder::kSamples /
             kRun];  // NOLINT(*-c-arrays): std::array would drop the alignment
  for (int first = 0; first < SeamFinder::kSamples; first += kRun) {
    toMiddle[first / kRun] = squaredDistance(table, first + kRun / 2, x, y, z);
    nearest = hn::Min(nearest, toMiddle[first / kRun]);
  }
  const V atMost = hn::Sqrt(nearest);

  nearest = all(5);
  auto best = hn::Zero(Ints());
  for (int first = 0; first < SeamFinder::kSamples; first += kRun) {
    const V reach = atMost + all(table.runRadius[first / kRun]);
    if (hn::AllTrue(Floats(), toMiddle[first / kRun] > reach * reach)) continue;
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
  const V cos = all(table.turnCos);
  const V sin = all(table.turnSin);
  for (std::size_t i = 0; i < kBatch; i += hn::Lanes(d)) {
    const V ballX = hn::LoadU(d, &directions[0][i]);
    const V ballY = hn::LoadU(d, &directions[1][i]);
    const V z = hn::LoadU(d, &directions[2][i]);
    const V x = cos * ballX + sin * ballY;
    const V y = cos * ballY - sin * ballX;
    const auto sample = nearestSample(table, hn::Abs(x), hn::Abs(y), z);

    // The circle is mirrored back out of the quadrant, and stays on the +Z panel's side.
    const V axisX = hn::GatherIndex(d, table.axis[0].data(), sample) * hn::CopySign(all(1), x);
    const V axisY = hn::GatherIndex(d, table.axis[1].data(), sample) * hn::CopySign(all(1), y);
    const V axisZ = hn::GatherIndex(d, table.axis[2].data(), sample);
    const V alongX = axisY * z - axisZ * y;
    const V alongY = axisZ * x - axisX * z;
    const V alongZ = axisX * y - axisY * x;
    const V length = hn::Sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
    const V fromAxis = angleOf(length, axisX * x + axisY * y + axisZ * z);
    hn::StoreU(hn::GatherIndex(d, table.radiusRad.data(), sample) - fromAxis, d,
               &out.distanceRad[i]);

    const V scale = all(1) / hn::Max(length, all(1e-20F));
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
