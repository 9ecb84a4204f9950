// Tests half floats, the sphere's UV mappings, and the filtering of mips.
#include <cmath>

#include "base/instruction_sets.hpp"
#include "base/random.hpp"
#include "support/bakes.hpp"
#include "texture/mips.hpp"
#include "texture/texel_kernels.hpp"

namespace feltbake::test {
namespace {

/// Returns a texture whose texels are `value(x, y, channel)`, with its mips filtered by `rule`.
template <class Value>
Texture mipsOf(const TextureShape& shape, MipRule rule, Mapping mapping, const Value& value) {
  FloatImage image(shape.width, shape.height, infoOf(shape.format).channels);
  for (int c = 0; c < image.channels; ++c) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) image.at(x, y, c) = static_cast<float>(value(x, y, c));
    }
  }
  Texture texture = encodeTexture(image, shape.format);
  buildMips(texture, rule, mapping);
  return texture;
}

FloatImage lastMip(const Texture& texture) {
  return decodeTexture(texture, texture.shape.levels() - 1);
}

}  // namespace

TEST_CASE("every half float round-trips, and ties round to even, on every instruction set") {
  // This is the number of finite half floats of one sign; 0x7c00 is the bit pattern of infinity.
  constexpr std::size_t kFiniteCount = 0x7c00;
  std::vector<std::uint16_t> halves;
  std::vector<float> exact;
  for (std::uint16_t bits = 0; bits < kFiniteCount; ++bits) {
    // A half float has a sign bit (0x8000), 5 bits of exponent and 10 bits of mantissa.
    halves.push_back(bits | 0x8000);
    exact.push_back(-std::ldexp(static_cast<float>(bits < 0x400 ? bits : (bits & 0x3ff) | 0x400),
                                std::max(bits >> 10, 1) - 25));
  }
  for (const std::string& name : instructionSets()) {
    CAPTURE(name);
    useInstructionSet(name);
    std::vector<float> floats(kFiniteCount);
    floatsFromHalves(halves.data(), kFiniteCount, floats.data());
    CHECK(floats == exact);
    std::vector<std::uint16_t> roundTrip(kFiniteCount);
    halvesFromFloats(exact.data(), kFiniteCount, roundTrip.data());
    CHECK(roundTrip == halves);
    // The midpoint of two neighbouring half floats must round to the one with even bits.
    for (std::size_t i = 0; i + 1 < kFiniteCount; ++i) floats[i] = (exact[i] + exact[i + 1]) / 2;
    halvesFromFloats(floats.data(), kFiniteCount - 1, roundTrip.data());
    for (std::size_t i = 0; i + 1 < kFiniteCount; ++i) REQUIRE(roundTrip[i] == halves[i + i % 2]);
  }
  // Restore the default instruction set for the other tests.
  useInstructionSet(instructionSets().front());
}

TEST_CASE("the mappings put the axes at their documented UVs, and are invertible") {
  const auto near = [](const Vector3d& a, const Vector3d& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < 1e-9;
  };
  CHECK(near(directionAt(Mapping::equirect, {0, 0.5}), {-1, 0, 0}));
  CHECK(near(directionAt(Mapping::equirect, {0.25, 0.5}), {0, 0, 1}));
  CHECK(near(directionAt(Mapping::equirect, {0.7, 0}), {0, 1, 0}));
  CHECK(near(directionAt(Mapping::octahedral, {0.5, 0.5}), {0, 1, 0}));
  CHECK(near(directionAt(Mapping::octahedral, {1, 0.5}), {1, 0, 0}));
  CHECK(near(directionAt(Mapping::octahedral, {0.5, 1}), {0, 0, 1}));
  Random random(/*seed=*/2, /*stream=*/0);
  for (const Mapping mapping : {Mapping::equirect, Mapping::octahedral}) {
    for (int i = 0; i < 2000; ++i) {
      const Uv uv = {random.uniform(), random.uniform()};
      const Uv roundTrip = uvOf(mapping, directionAt(mapping, uv));
      REQUIRE(std::hypot(roundTrip[0] - uv[0], roundTrip[1] - uv[1]) < 1e-9);
    }
  }
}

TEST_CASE("the texel across an edge is a neighbour on the sphere") {
  for (const Mapping mapping : {Mapping::equirect, Mapping::octahedral}) {
    const int width = 64;
    const int height = mapHeight(mapping, width);
    const auto direction = [&](int x, int y) {
      const auto [column, row] = wrapTexel(mapping, x, y, width, height);
      return directionAt(mapping, {(column + 0.5) / width, (row + 0.5) / height});
    };
    for (int i = 0; i < height; ++i) {
      for (const auto& [a, b] : {std::pair(direction(-1, i), direction(0, i)),
                                 {direction(i, height), direction(i, height - 1)}}) {
        const double apart = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
        REQUIRE(apart > 1e-3);
        REQUIRE(apart < 0.11);
      }
    }
  }
}

TEST_CASE("mips average colour in linear light") {
  const Texture texture = mipsOf({PixelFormat::rgba8Srgb, 4, 4}, MipRule::mean, Mapping::tile,
                                 [](int x, int, int) { return x % 2; });
  // A linear 0.5 is 188 in sRGB, and 128 in alpha, which is linear.
  CHECK(texture.levels[1][0] == 188);
  CHECK(texture.levels[1][3] == 128);
}

TEST_CASE("mips renormalise normals") {
  // The normals lean equally left and right, so their mean is +Z once it is normalised.
  const Texture texture =
      mipsOf({PixelFormat::rgba8, 2, 2}, MipRule::normal, Mapping::tile, [](int x, int, int c) {
        return std::array{x == 0 ? 0.1 : 0.9, 0.5, 0.8, 1.0}[c];
      });
  CHECK(lastMip(texture).at(0, 0, 2) == 1);
}

TEST_CASE("mips treat opposite directions as the same lay, and keep the majority's sign") {
  // The direction 280° is the same lay as 100°, so the mean of the four is 120°.
  const Texture texture = mipsOf(
      {PixelFormat::rg16f, 2, 2}, MipRule::direction, Mapping::tile, [](int x, int y, int c) {
        const double radians = std::array{100, 140, 280, 140}[2 * y + x] * kRadiansPerDegree;
        return c == 0 ? std::cos(radians) : std::sin(radians);
      });
  CHECK(lastMip(texture).at(0, 0, 0) == Approx(-0.5).margin(2e-3));
  CHECK(lastMip(texture).at(0, 0, 1) == Approx(0.866).margin(2e-3));
}

TEST_CASE("mips preserve the area-weighted mean on the sphere, at any size") {
  for (const Mapping mapping : {Mapping::equirect, Mapping::octahedral}) {
    for (const int width : {256, 250, 182}) {
      const int height = mapHeight(mapping, width);
      const Texture texture = mipsOf(
          {PixelFormat::r16f, width, height}, MipRule::mean, mapping, [&](int x, int y, int) {
            return std::pow(directionAt(mapping, {(x + 0.5) / width, (y + 0.5) / height})[1], 4);
          });
      // The mean of y⁴ over a sphere is 1/5.
      CHECK(lastMip(texture).values[0] == Approx(0.2).margin(1e-3));
    }
  }
}

}  // namespace feltbake::test
