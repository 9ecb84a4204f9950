// Tests that the shading conserves energy, stays finite, and matches published formulas.
#include "base/portable_math.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

/// Returns a ball that is white all over, with none of the dark fibres (lint) of the default.
const Bake& whiteBall() {
  return fullBake({"felt.color=#fff", "seam.color=#fff", "loft.lint=0", "resolution=512"});
}

}  // namespace

TEST_CASE("a white ball conserves energy in the white furnace test") {
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  for (const Mode mode : {Mode::march, Mode::shells, Mode::impostor}) {
    // At high quality, the ball is large enough for every fibre of the loft to be drawn as a
    // ribbon.
    Settings settings = plainSettings(quality == Quality::high ? 640 : 240);
    settings.quality = quality;
    settings.light.setUp = SetUp::furnace;
    settings.mode = mode;
    const RenderedImage image = draw(whiteBall(), settings);
    CAPTURE(mode, quality);
    for (const double channel : image.meanColor()) {
      CHECK(channel > 0.9);
      CHECK(channel < 1.01);
    }
    for (int ring = 0; ring < 20; ++ring)
      CHECK(image.ringMean(ring / 20.0, (ring + 1) / 20.0) < 1.03);
  }
}

TEST_CASE("a white ball conserves energy when single lights from all directions are summed") {
  // By symmetry about the view axis, a ring's mean depends only on the angle between the light and
  // the eye, so one arc of lights stands for the whole sphere.
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  constexpr int kSteps = 16;
  std::array<double, 8> rings{};
  for (int step = 0; step < kSteps; ++step) {
    const float cosine = 1 - 2 * (static_cast<float>(step) + 0.5F) / kSteps;
    Settings settings = singleLightSettings(quality == Quality::high ? 640 : 200,
                                            {std::sqrt(1 - cosine * cosine), 0, cosine});
    settings.quality = quality;
    settings.light.lights[0].irradiance = static_cast<float>(4 * kPi / kSteps);
    const RenderedImage image = draw(whiteBall(), settings);
    for (int ring = 0; ring < 8; ++ring)
      // The eight rings are each 0.122 radii wide, so they stop just short of the outline.
      rings[ring] += image.ringMean(ring * 0.122, (ring + 1) * 0.122);
  }
  CAPTURE(quality, rings);
  CHECK(*std::min_element(rings.begin(), rings.end()) > 0.9);
  CHECK(*std::max_element(rings.begin(), rings.end()) < 1.03);
}

TEST_CASE("no pixel is NaN or negative when the light or the eye lies along the normal") {
  for (const Bake* bake :
       {&whiteBall(), &fullBake({"resolution=256", "felt.color=#000", "wet.amount=1"})}) {
    for (const Mode mode : {Mode::march, Mode::shells, Mode::impostor}) {
      for (const float z : {1.0F, -1.0F}) {
        Settings settings = singleLightSettings(120, {0, 0, z});
        settings.mode = mode;
        settings.shells = 3;
        settings.rotation = rotationOf({z > 0 ? 0.0F : 90.0F, 0, 0});
        Renderer& renderer = rendererFor(*bake);
        // The size is odd, so that a pixel's centre lies on the view axis.
        renderer.draw(settings, {151, 151});
        const std::vector<float> values = renderer.readLinear().values;
        CAPTURE(mode, z);
        CHECK(
            std::all_of(values.begin(), values.end(), [](float v) { return v >= 0 && v < 1e5F; }));
      }
    }
  }
}

TEST_CASE("the BRDF lobes and the tone maps give their published values") {
  CHECK(evaluateGlsl("vec3(D_GGX(0.25, 1.0))").x() == Approx(1 / (kPi * 0.0625)).epsilon(1e-4));
  CHECK(evaluateGlsl("vec3(D_Charlie(0.5, 0.0))").x() == Approx(6 / (2 * kPi)).epsilon(1e-3));
  // This is the fraction of light that leaves a deep, white medium after one scattering event,
  // which is (1 - μ ln(1 + 1/μ)) / 2 at a view cosine μ.
  CHECK(evaluateGlsl("vec3(E_SingleScatter(0.5))").x() ==
        Approx((1 - 0.5 * std::log(3.0)) / 2).epsilon(0.02));
  CHECK(evaluateGlsl("srgbFromLinear(vec3(0.18, 0.002, 1))")
            .isApprox(Eigen::Vector3f(0.461356F, 0.02584F, 1), 1e-4F));
  // This is Khronos PBR Neutral, which subtracts 0.04 and then compresses only the highlights.
  CHECK(evaluateGlsl("toneNeutral(vec3(0.54, 0.24, 0.14))")
            .isApprox(Eigen::Vector3f(0.5F, 0.2F, 0.1F), 1e-4F));
  CHECK(evaluateGlsl("toneNeutral(vec3(1.04))").x() == Approx(0.88).epsilon(1e-4));
  CHECK(evaluateGlsl("toneReinhard(vec3(3))").x() == Approx(0.75));
  CHECK(evaluateGlsl("toneAces(vec3(1))").x() == Approx(0.6733).margin(1e-3));
}

}  // namespace feltbake::test
