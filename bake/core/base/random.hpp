#pragma once

#include <cstdint>

#include "base/portable_math.hpp"

namespace feltbake {

/// A counter-based random number generator. Each value depends only on the constructor's arguments
/// and on how many values came before it, so any thread can generate any strand. Draw values in
/// separate statements, because compilers evaluate a call's arguments in different orders.
class Random {
 public:
  /// `stream` identifies what the values are for, and `index` the item, such as one strand.
  Random(std::uint64_t seed, std::uint64_t stream, std::uint64_t index = 0)
      : counter_(scramble(scramble(scramble(seed) + stream) + index)) {}

  /// Returns 64 random bits. The increment is SplitMix64's: 2^64 divided by the golden ratio.
  std::uint64_t bits() { return scramble(counter_ += 0x9e3779b97f4a7c15ULL); }
  /// Returns a uniform value in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return mix(low, high, uniform()); }
  /// Returns an exponentially distributed value with a mean of 1.
  double exponential() { return -portable::log(1 - uniform()); }

  /// Returns an approximately normal value with mean 0 and variance 1, by summing four uniform
  /// values (the Irwin-Hall distribution).
  double gaussian() {
    const std::uint64_t b = bits();
    const auto sum = (b & 0xffff) + (b >> 16 & 0xffff) + (b >> 32 & 0xffff) + (b >> 48);
    return (static_cast<double>(sum) / 65535 - 2) * std::numbers::sqrt3;
  }

 private:
  /// The SplitMix64 finalizer (Steele, Lea and Flood 2014).
  static std::uint64_t scramble(std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
    return x ^ x >> 31;
  }

  std::uint64_t counter_;
};

}  // namespace feltbake
