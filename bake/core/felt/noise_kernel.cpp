// The SIMD kernel for one octave of Perlin gradient noise. Highway compiles this file once for each
// instruction set.
#include "felt/noise.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "felt/noise_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace feltbake::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Do not use fused multiply-add: some targets lack it, and all targets must give the same bits.
using Floats = hn::ScalableTag<float>;
using Ints = hn::RebindToSigned<Floats>;
using Words = hn::RebindToUnsigned<Floats>;  // Unsigned 32-bit lanes, for hashing.
using V = hn::Vec<Floats>;                   // A SIMD vector of floats.
using W = hn::Vec<Words>;                    // A SIMD vector of unsigned 32-bit integers.

HWY_INLINE V broadcast(float value) {
  return hn::Set(Floats(), value);
}

/// Finds the lattice cell along one axis. Outputs the hash keys of the cell's two bounding planes,
/// the offset from the lower plane, and Perlin's quintic fade of that offset.
template <bool Repeats>
HWY_INLINE void locate(const Noise::Octave& octave, int axis, V x, V y, V z, W& lowKey, W& highKey,
                       V& offset, V& fade) {
  constexpr std::array<std::uint32_t, 3> kPrimes = {0x9e3779b1, 0x85ebca77, 0xc2b2ae3d};
  const auto& row = octave.latticeFromMm[axis];
  const V position =
      broadcast(row[0]) * x + broadcast(row[1]) * y + broadcast(row[2]) * z + broadcast(row[3]);
  const V floor = hn::Floor(position);
  const W prime = hn::Set(Words(), kPrimes[axis]);
  lowKey = hn::BitCast(Words(), hn::ConvertTo(Ints(), floor)) * prime;
  const W periodKey = hn::Set(Words(), octave.period * kPrimes[axis]);
  if constexpr (Repeats) lowKey = hn::IfThenZeroElse(lowKey == periodKey, lowKey);
  highKey = lowKey + prime;
  if constexpr (Repeats) highKey = hn::IfThenZeroElse(highKey == periodKey, highKey);
  offset = position - floor;
  fade =
      offset * offset * offset * (offset * (offset * broadcast(6) - broadcast(15)) + broadcast(10));
}

/// Returns the dot product of a corner's gradient with the offset (x, y, z). The gradient's
/// components are three signed 10-bit fields of the corner's hash.
HWY_INLINE V corner(W key, V x, V y, V z) {
  W hash = hn::Xor(key, hn::ShiftRight<15>(key)) * hn::Set(Words(), 0x2c1b3c6d);
  hash = hn::Xor(hash, hn::ShiftRight<14>(hash));
  const V gradientX = hn::ConvertTo(Floats(), hn::BitCast(Ints(), hash));
  const V gradientY = hn::ConvertTo(Floats(), hn::BitCast(Ints(), hn::ShiftLeft<10>(hash)));
  const V gradientZ = hn::ConvertTo(Floats(), hn::BitCast(Ints(), hn::ShiftLeft<20>(hash)));
  return gradientX * x + gradientY * y + gradientZ * z;
}

HWY_INLINE V lerp(V from, V to, V weight) {
  return from + (to - from) * weight;
}

template <bool Repeats>
HWY_INLINE void addTo(const Noise::Octave octave, const Batch3& points, std::size_t count,
                      Batch& sums) {
  const Floats d;
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const V px = hn::LoadU(d, &points[0][i]);
    const V py = hn::LoadU(d, &points[1][i]);
    const V pz = hn::LoadU(d, &points[2][i]);
    W x0, x1, y0, y1, z0, z1;
    V x, y, z, fadeX, fadeY, fadeZ;
    locate<Repeats>(octave, 0, px, py, pz, x0, x1, x, fadeX);
    locate<Repeats>(octave, 1, px, py, pz, y0, y1, y, fadeY);
    locate<Repeats>(octave, 2, px, py, pz, z0, z1, z, fadeZ);
    z0 = z0 + hn::Set(Words(), octave.seed);
    z1 = z1 + hn::Set(Words(), octave.seed);
    // These are the offsets from the cell's upper planes.
    const V farX = x - broadcast(1);
    const V farY = y - broadcast(1);
    const V farZ = z - broadcast(1);
    const V edge00 = lerp(corner(x0 + y0 + z0, x, y, z), corner(x1 + y0 + z0, farX, y, z), fadeX);
    const V edge10 =
        lerp(corner(x0 + y1 + z0, x, farY, z), corner(x1 + y1 + z0, farX, farY, z), fadeX);
    const V edge01 =
        lerp(corner(x0 + y0 + z1, x, y, farZ), corner(x1 + y0 + z1, farX, y, farZ), fadeX);
    const V edge11 =
        lerp(corner(x0 + y1 + z1, x, farY, farZ), corner(x1 + y1 + z1, farX, farY, farZ), fadeX);
    const V value = lerp(lerp(edge00, edge10, fadeY), lerp(edge01, edge11, fadeY), fadeZ);
    // The gradients are 32-bit integers, so a factor of 2^-31 brings them into [-1, 1].
    hn::StoreU(hn::LoadU(d, &sums[i]) + value * broadcast(octave.amplitude * 0x1p-31F), d,
               &sums[i]);
  }
}

void octaveKernel(const Noise::Octave& octave, const Batch3& points, int count, Batch& sums) {
  if (octave.period > 0) {
    addTo<true>(octave, points, count, sums);
  } else {
    addTo<false>(octave, points, count, sums);
  }
}

}  // namespace feltbake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace feltbake {

HWY_EXPORT(octaveKernel);

void addOctave(const Noise::Octave& octave, const Batch3& pointsMm, int count, Batch& sums) {
  HWY_DYNAMIC_DISPATCH(octaveKernel)(octave, pointsMm, count, sums);
}

}  // namespace feltbake
#endif
