// "Vectors" here are SIMD registers. This header lets the compiler vectorise plain loops with AVX2
// and AVX-512, in a program that must also run without them.
#pragma once

namespace feltbake {

/// These return whether the instruction set in use is at least that wide.
bool usesAvx2();
bool usesAvx512();

#ifdef __x86_64__
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] auto withAvx2(const Work& work) {
  return work();
}

template <class Work>
[[gnu::target("avx512f,avx512vl,avx512bw,avx512dq"), gnu::flatten]] auto withAvx512(
    const Work& work) {
  return work();
}
#endif

/// Runs `work` with the widest vectors that are available. `work`, with everything that can be
/// inlined into it, is compiled once for each width. All versions give the same bits, because none
/// fuses or reorders operations. If this function were inlined, a nested call would be compiled
/// nine times.
template <class Work>
[[gnu::noinline]] auto withWidestVectors(const Work& work) {
#ifdef __x86_64__
  if (usesAvx512()) return withAvx512(work);
  if (usesAvx2()) return withAvx2(work);
#endif
  return work();
}

}  // namespace feltbake
