// SIMD kernels, which the Highway library (hn) compiles once for each instruction set. A tag, such
// as `d`, selects a vector's lane type and count: `Wide` fills a register, and `Single` is one
// lane.
#include "texture/texel_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "texture/texel_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace feltbake::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::ScalableTag<float>;
using Single = hn::CappedTag<float, 1>;

// Highway's own conversion to half floats truncates on some targets and rounds on others, so these
// two functions manipulate the bits directly. 112 is the difference between the exponent biases of
// floats and halves, and 13 is the difference between their mantissa widths.
template <class D>
HWY_INLINE void toHalves(D d, const float* floats, std::uint16_t* halves) {
  const hn::RebindToSigned<D> di;
  const auto value = hn::LoadU(d, floats);
  // 65504 is the largest finite half.
  const auto magnitude = hn::Min(hn::Abs(value), hn::Set(d, 65504.0F));
  const auto bits = hn::BitCast(di, magnitude);
  // Adding 0xfff and the lowest kept bit rounds to nearest, with ties to even.
  const auto odd = hn::And(hn::ShiftRight<13>(bits), hn::Set(di, 1));
  const auto normal = hn::ShiftRight<13>(bits + odd + hn::Set(di, 0xfff - (112 << 23)));
  // Floats from 0.5 to 1 are spaced like subnormal halves, so the addition does the rounding.
  const auto pointFive = hn::Set(d, 0.5F);
  const auto subnormal = hn::BitCast(di, magnitude + pointFive) - hn::BitCast(di, pointFive);
  const auto sign = hn::And(hn::ShiftRight<16>(hn::BitCast(di, value)), hn::Set(di, 0x8000));
  // 113 << 23 is the bit pattern of 2^-14, the smallest normal half.
  const auto result =
      hn::Or(sign, hn::IfThenElse(bits < hn::Set(di, 113 << 23), subnormal, normal));
  const hn::Rebind<std::uint16_t, D> d16;
  hn::StoreU(hn::DemoteTo(d16, result), d16, halves);
}

template <class D>
HWY_INLINE void toFloats(D d, const std::uint16_t* halves, float* floats) {
  const hn::RebindToSigned<D> di;
  const auto bits = hn::PromoteTo(di, hn::LoadU(hn::Rebind<std::uint16_t, D>(), halves));
  const auto magnitude = hn::And(bits, hn::Set(di, 0x7fff));
  const auto normal = hn::ShiftLeft<13>(magnitude) + hn::Set(di, 112 << 23);
  // A half below 0x400 is subnormal, and counts steps of 2^-24.
  const auto subnormal = hn::BitCast(di, hn::ConvertTo(d, magnitude) * hn::Set(d, 0x1p-24F));
  const auto sign = hn::ShiftLeft<16>(hn::Xor(bits, magnitude));
  const auto result =
      hn::Or(sign, hn::IfThenElse(magnitude < hn::Set(di, 0x400), subnormal, normal));
  hn::StoreU(hn::BitCast(d, result), d, floats);
}

void halvesKernel(const float* floats, std::size_t count, std::uint16_t* halves) {
  const std::size_t lanes = hn::Lanes(Wide());
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) toHalves(Wide(), floats + i, halves + i);
  for (; i < count; ++i) toHalves(Single(), floats + i, halves + i);
}

void floatsKernel(const std::uint16_t* halves, std::size_t count, float* floats) {
  const std::size_t lanes = hn::Lanes(Wide());
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) toFloats(Wide(), halves + i, floats + i);
  for (; i < count; ++i) toFloats(Single(), halves + i, floats + i);
}

void pairsKernel(const float* values, float weight, std::size_t count, float* sums) {
  const Wide d;
  const std::size_t lanes = hn::Lanes(d);
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    hn::Vec<Wide> even;
    hn::Vec<Wide> odd;
    hn::LoadInterleaved2(d, values + 2 * i, even, odd);
    hn::StoreU(hn::LoadU(d, sums + i) + hn::Set(d, weight) * (even + odd), d, sums + i);
  }
  for (; i < count; ++i) sums[i] += weight * (values[2 * i] + values[2 * i + 1]);
}

}  // namespace feltbake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace feltbake {

HWY_EXPORT(halvesKernel);
HWY_EXPORT(floatsKernel);
HWY_EXPORT(pairsKernel);

void halvesFromFloats(const float* floats, std::size_t count, std::uint16_t* halves) {
  HWY_DYNAMIC_DISPATCH(halvesKernel)(floats, count, halves);
}

void floatsFromHalves(const std::uint16_t* halves, std::size_t count, float* floats) {
  HWY_DYNAMIC_DISPATCH(floatsKernel)(halves, count, floats);
}

void addPairs(const float* values, float weight, std::size_t count, float* sums) {
  HWY_DYNAMIC_DISPATCH(pairsKernel)(values, weight, count, sums);
}

}  // namespace feltbake
#endif
