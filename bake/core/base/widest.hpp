// "Vectors" here are SIMD registers. This header lets the compiler vectorise plain loops with AVX2,
// in a program that must also run without AVX2.
#pragma once

namespace feltbake {

/// Returns whether the instruction set in use is AVX2 or wider.
bool usesAvx2();

#ifdef __x86_64__
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] auto withAvx2(const Work& work) {
  return work();
}
#endif

/// Runs `work`, using AVX2 if it is available. `work`, with everything that can be inlined into it,
/// is compiled twice. Both versions give the same bits, because neither fuses or reorders
/// operations.
template <class Work>
auto withWidestVectors(const Work& work) {
#ifdef __x86_64__
  if (usesAvx2()) return withAvx2(work);
#endif
  return work();
}

}  // namespace feltbake
