// Lets plain loops use AVX2, in a program that must also run without it.
#pragma once

namespace feltbake {

/// Whether the instruction set in use is AVX2 or wider.
bool usesAvx2();

#ifdef __x86_64__
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] auto withAvx2(const Work& work) {
  return work();
}
#endif

/// Runs `work`, which is compiled twice, with all that it calls in its own file. Both versions give
/// the same bits, as neither fuses nor reorders operations.
template <class Work>
auto withWidestVectors(const Work& work) {
#ifdef __x86_64__
  if (usesAvx2()) return withAvx2(work);
#endif
  return work();
}

}  // namespace feltbake
