#include "base/portable_math.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace feltbake::portable {
namespace {

/// Sums the Taylor series x + sign x^3/3 + x^5/5 + sign x^7/7 + ..., which is atan(x) for a sign of
/// -1 and atanh(x) for +1. It requires |x| < 0.2.
double oddSeries(double x, double sign) {
  double sum = 0;
#pragma GCC unroll 11
  for (int n = 21; n >= 1; n -= 2) sum = 1.0 / n + sign * x * x * sum;
  return x * sum;
}

}  // namespace

SinCos sinCos(double radians) {
  // Reduce the angle to within pi/4 of a right angle's multiple, and sum the Taylor series there.
  const double quarters = std::floor(radians * (2 / kPi) + 0.5);
  const double x = radians - quarters * (kPi / 2);
  double sin = 1;
  double cos = 1;
#pragma GCC unroll 8
  for (int n = 16; n >= 2; n -= 2) {
    sin = 1 - x * x * (1.0 / (n * (n + 1))) * sin;
    cos = 1 - x * x * (1.0 / (n * (n - 1))) * cos;
  }
  sin *= x;
  switch (static_cast<long long>(quarters) & 3) {
    case 0:
      return {sin, cos};
    case 1:
      return {cos, -sin};
    case 2:
      return {-sin, -cos};
    default:
      return {-cos, sin};
  }
}

double atan2(double y, double x) {
  const double larger = std::max(std::abs(x), std::abs(y));
  if (larger == 0) return 0;
  double tangent = std::min(std::abs(x), std::abs(y)) / larger;
  // Halve the angle twice, so that the series converges quickly.
  for (int halving = 0; halving < 2; ++halving) tangent /= 1 + std::sqrt(1 + tangent * tangent);
  double angle = 4 * oddSeries(tangent, -1);
  if (std::abs(y) > std::abs(x)) angle = kPi / 2 - angle;
  if (x < 0) angle = kPi - angle;
  return y < 0 ? -angle : angle;
}

double exp(double x) {
  // Write x as doublings * ln 2 + rest, and sum the Taylor series of exp(rest). The clamp keeps the
  // result within a double's range.
  const double bounded = std::clamp(x, -700.0, 700.0);
  const double doublings = std::floor(bounded / std::numbers::ln2 + 0.5);
  const double rest = bounded - doublings * std::numbers::ln2;
  double sum = 1;
#pragma GCC unroll 13
  for (int n = 13; n >= 1; --n) sum = 1 + rest * (1.0 / n) * sum;
  // This builds 2^doublings from its exponent field, which is much faster than std::ldexp().
  const auto exponentField =
      static_cast<std::uint64_t>(static_cast<std::int64_t>(doublings) + 1023);
  return sum * std::bit_cast<double>(exponentField << 52);
}

double log(double x) {
  // Scale x by a power of two to a mantissa m near 1, and use log(m) = 2 atanh((m - 1) / (m + 1)).
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent) * std::numbers::sqrt2;
  return 2 * oddSeries((mantissa - 1) / (mantissa + 1), 1) + (exponent - 0.5) * std::numbers::ln2;
}

double pow(double base, double exponent) {
  if (!(base > 0)) return 0;
  return exponent == 1 ? base : exp(exponent * log(base));
}

}  // namespace feltbake::portable
