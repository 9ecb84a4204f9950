// Transcendental functions that use only + - * / and sqrt, and so give the same bits everywhere.
// The C library's versions vary with the CPU and the release, so a bake that called them would not
// be reproducible. The relative error is about 1e-14.
#pragma once

#include <numbers>

namespace feltbake {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kRadiansPerDegree = kPi / 180;

namespace portable {

struct SinCos {
  double sin, cos;
};

SinCos sinCos(double radians);
double atan2(double y, double x);
double exp(double x);
/// Requires x > 0.
double log(double x);
/// Returns 0 if base <= 0.
double pow(double base, double exponent);

}  // namespace portable

template <class T>
constexpr T square(T x) {
  return x * x;
}

template <class T>
constexpr T clamp01(T x) {
  const T positive = x > T{0} ? x : T{0};  ///< This comparison turns NaN into 0.
  return positive < T{1} ? positive : T{1};
}

template <class T>
constexpr T mix(T from, T to, T weight) {
  return from + (to - from) * weight;
}

template <class T>
constexpr T smoothstep(T from, T to, T x) {
  const T t = clamp01((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

}  // namespace feltbake
