// Tests the maths functions that give the same bits on every platform, the random numbers, and two
// standard conversions.
#include <cmath>

#include "base/random.hpp"
#include "support/bakes.hpp"
#include "system/files.hpp"

namespace feltbake::test {

TEST_CASE("portable functions agree with the C library") {
  Random random(/*seed=*/1, /*stream=*/0);
  for (int i = 0; i < 5000; ++i) {
    const double x = random.uniform(-30, 30);
    const double y = random.uniform(-30, 30);
    REQUIRE(std::abs(portable::sinCos(x).sin - std::sin(x)) < 1e-13);
    REQUIRE(std::abs(portable::sinCos(x).cos - std::cos(x)) < 1e-13);
    REQUIRE(std::abs(portable::atan2(y, x) - std::atan2(y, x)) < 1e-13);
    REQUIRE(std::abs(portable::exp(x) / std::exp(x) - 1) < 1e-13);
    REQUIRE(std::abs(portable::log(std::exp(x)) - x) < 1e-13);
  }
}

TEST_CASE("uniform, Gaussian and exponential draws have the expected mean or variance") {
  constexpr int kDraws = 100000;
  Random random(/*seed=*/7, /*stream=*/3);
  double uniform = 0;
  double squares = 0;
  double exponential = 0;
  for (int i = 0; i < kDraws; ++i) {
    uniform += random.uniform() / kDraws;
    squares += square(random.gaussian()) / kDraws;
    exponential += random.exponential() / kDraws;
  }
  CHECK(uniform == Approx(0.5).margin(0.005));
  CHECK(squares == Approx(1).margin(0.02));
  CHECK(exponential == Approx(1).margin(0.02));
}

TEST_CASE("sRGB conversion and SHA-256 match their reference values") {
  CHECK(linearFromSrgb(0.5) == Approx(0.214041).margin(1e-6));
  CHECK(srgbFromLinear(0.18) == Approx(0.461356).margin(1e-6));
  CHECK(sha256(asBytes("abc")) ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace feltbake::test
