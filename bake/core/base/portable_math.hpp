// Transcendental functions made of + - * / and sqrt alone. The C library picks its versions by
// CPU and changes them between releases, so a bake that called them would not be reproducible.
// These are good to about 1e-14, relative.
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
/// x > 0.
double log(double x);
/// 0 where base <= 0.
double pow(double base, double exponent);

}  // namespace portable

template <class T>
constexpr T square(T x) {
  return x * x;
}

template <class T>
constexpr T clamp01(T x) {
  const T positive = x > T{0} ? x : T{0};  // written so that NaN becomes 0
  return positive < T{1} ? positive : T{1};
}

template <class T>
constexpr T mix(T from, T to, T share) {
  return from + (to - from) * share;
}

template <class T>
constexpr T smoothstep(T from, T to, T x) {
  const T t = clamp01((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

}  // namespace feltbake
