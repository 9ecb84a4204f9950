#include "fit/light.hpp"

#include "base/glsl.hpp"
#include "base/threads.hpp"

namespace feltbake::glsl {
#include "tone.glsl"
}

namespace feltbake::fit {
namespace {

// The unknowns start with four colours, and the lights follow. A colour is three numbers: the
// logarithm of its green channel, and those of the ratios of red and of blue to green.
enum ColorOffset { kFelt = 0, kPutty = 3, kAbove = 6, kBelow = 9, kFirstLight = 12 };
// These are the offsets within one light. Its radius is the sine of its angular radius.
enum LightOffset { kIrradiance = 0, kAzimuth = 3, kElevation, kRadius, kLightUnknowns };

constexpr int offsetOfLight(int light) {
  return kFirstLight + light * kLightUnknowns;
}

Array3f decodeColor(const VectorXf& unknowns, int offset) {
  return (unknowns[offset] + Array3f(unknowns[offset + 1], 0, unknowns[offset + 2])).exp();
}

Vector3f encodeColor(const Array3f& color) {
  const Array3f logs = color.max(1e-6F).log();
  return {logs[1], logs[0] - logs[1], logs[2] - logs[1]};
}

Array3f toneMapped(ToneMap toneMap, const Array3f& radiance) {
  // The solver needs a slope where a curve clips, or it could never bring a highlight back.
  constexpr float kSlopeWhenClipped = 0.02F;
  const glsl::vec3 in(radiance[0], radiance[1], radiance[2]);
  const glsl::vec3 out = toneMap == ToneMap::film      ? glsl::toneFilm(in)
                         : toneMap == ToneMap::neutral ? glsl::toneNeutral(in)
                         : toneMap == ToneMap::aces    ? glsl::toneAces(in)
                                                       : glsl::toneNone(in);
  return Array3f(out.r, out.g, out.b) + kSlopeWhenClipped * (radiance - 1).max(0);
}

/// The unknowns, decoded, with the simple model of the shading.
struct Scene {
  explicit Scene(const VectorXf& unknowns)
      : felt(decodeColor(unknowns, kFelt).min(1)),
        putty(decodeColor(unknowns, kPutty).min(1)),
        above(decodeColor(unknowns, kAbove)),
        below(decodeColor(unknowns, kBelow)),
        fluorescence(static_cast<float>(FeltConfig().fluorescence) *
                     clamp01(1 - felt[2] / felt[1])) {
    for (int offset = kFirstLight; offset < unknowns.size(); offset += kLightUnknowns) {
      const float azimuth = unknowns[offset + kAzimuth];
      const float elevation = unknowns[offset + kElevation];
      lights.push_back({.position = {std::cos(elevation) * std::sin(azimuth), std::sin(elevation),
                                     std::cos(elevation) * std::cos(azimuth)},
                        .irradiance = decodeColor(unknowns, offset + kIrradiance),
                        .radius = unknowns[offset + kRadius]});
    }
  }

  /// Approximates shaders/felt.glsl by wrap lighting, with backscatter and fluorescence.
  [[nodiscard]] Array3f radiance(const Vector3f& normal, const Vector3f& toEye,
                                 bool isPutty) const {
    const auto wrapped = [](float cosine, float width) {
      return cosine > width ? cosine : square(std::max(cosine + width, 0.0F)) / (4 * width);
    };
    const float NoV = normal.dot(toEye);
    Array3f light = below + (above - below) * (0.5F + 0.5F * normal.y());
    for (const Light& lamp : lights) {
      const float NoL = normal.dot(lamp.position);
      const float direct = wrapped(NoL, 0.1F + 0.8F * lamp.radius);
      Array3f response = Array3f::Constant(direct);
      if (!isPutty) {
        // Light that wraps further has crossed the dye twice. The last factor is Oren-Nayar's.
        const float subsurface = wrapped(NoL, 0.38F + 0.5F * lamp.radius);
        const float backscatter = std::max(toEye.dot(lamp.position) - NoL * NoV, 0.0F);
        response = (direct + felt * (subsurface - direct)) *
                   (0.85F + 0.5F * backscatter / std::max({NoL, NoV, 0.3F}));
      }
      light += lamp.irradiance.array() * response / static_cast<float>(kPi);
    }
    if (isPutty) return putty * light;
    light[1] = mix(light[1], light[2], fluorescence);
    return felt * light;
  }

  Array3f felt, putty;   ///< The albedos.
  Array3f above, below;  ///< The ambient radiance.
  float fluorescence;
  std::vector<Light> lights;
};

/// Returns the residuals that express what is likely. A picture cannot tell the colour of the felt
/// from the colour of the light. The fit therefore prefers white light, off-white putty, and felt
/// that is as bright as the default in its strongest channel. The deviations were set by judgement.
std::vector<float> priorResiduals(const VectorXf& unknowns, const Scene& scene) {
  constexpr float kFeltDeviation = 0.02F;
  const Array3f puttyDeviation(0.5F, 0.07F, 0.15F);
  constexpr float kTotalTintDeviation = 0.07F;  // This applies to the sum of all the light.
  constexpr float kTintDeviation = 0.3F;        // This applies to each light by itself.
  constexpr float kTypicalAmbient = 0.08F;
  constexpr float kAmbientDeviation = 1;  // This applies to the logarithm.
  // The first light is usually a small, strong one, and the others are wide and weak.
  struct LightPrior {
    float irradiance, irradianceDeviation, radius;
  };
  constexpr LightPrior kKeyPrior = {2.5F, 0.7F, 0.15F};
  constexpr LightPrior kFillPrior = {0.25F, 0.9F, 0.55F};
  constexpr float kRadiusDeviation = 0.2F;
  const Config defaults;
  const auto albedoOf = [](const SrgbColor& color) {
    return Array3f(linearFromSrgb(color).data());
  };
  std::vector<float> residuals = {
      std::log(decodeColor(unknowns, kFelt).maxCoeff() / albedoOf(defaults.felt.color).maxCoeff()) /
      kFeltDeviation};
  const Vector3f usualPutty = encodeColor(albedoOf(defaults.seam.color));
  for (int i = 0; i < 3; ++i)
    residuals.push_back((unknowns[kPutty + i] - usualPutty[i]) / puttyDeviation[i]);
  const auto preferWhite = [&](const Array3f& color, float deviation) {
    const Vector3f encoded = encodeColor(color);
    residuals.insert(residuals.end(), {encoded[1] / deviation, encoded[2] / deviation});
  };
  Array3f total = scene.above + scene.below;
  for (const int offset : {kAbove, kBelow}) {
    preferWhite(decodeColor(unknowns, offset), kTintDeviation);
    residuals.push_back((unknowns[offset] - std::log(kTypicalAmbient)) / kAmbientDeviation);
  }
  for (const Light& light : scene.lights) {
    total += light.irradiance.array() * (1 + light.position.z()) / static_cast<float>(kPi);
    preferWhite(light.irradiance, kTintDeviation);
    const LightPrior& prior = &light == scene.lights.data() ? kKeyPrior : kFillPrior;
    residuals.push_back(std::log(light.irradiance.y() / prior.irradiance) /
                        prior.irradianceDeviation);
    residuals.push_back((light.radius - prior.radius) / kRadiusDeviation);
  }
  preferWhite(total, kTotalTintDeviation);
  return residuals;
}

/// Returns the unknowns from which the search starts. They have no lights yet.
VectorXf firstGuess(const std::vector<ColorSample>& photographed) {
  std::vector<Array3f> colors;
  for (const ColorSample& sample : photographed) colors.push_back(sample.color);
  const Array3f typical = medianColor(colors).max(1e-3F);
  const Vector3f ambient = encodeColor(Array3f::Constant(typical.maxCoeff() / 3));
  VectorXf unknowns(kFirstLight);
  unknowns << encodeColor(0.8F * typical / typical.maxCoeff()),
      encodeColor(Array3f(linearFromSrgb(SeamConfig().color).data())), ambient, ambient;
  return unknowns;
}

}  // namespace

LightFit::LightFit(const std::vector<ColorSample>& photographed, const Projection& projection)
    : unknowns_(firstGuess(photographed)) {
  constexpr std::size_t kSearchStride = 3;
  // Each light is started from these azimuths and elevations, in radians.
  const std::vector<Vector2f> directions = {{0, 0.2F},  {1.2F, 0}, {-1.2F, 0}, {0, 1.3F},
                                            {0, -1.1F}, {2, 0.6F}, {-2, 0.6F}};
  for (const ColorSample& sample : photographed)
    patches_.push_back(
        {sample.normal, projection.toEye(sample.normal), labOf(sample.color), sample.isPutty});
  const auto bestOf = [](std::size_t count, const std::function<Solution(std::size_t)>& attempt) {
    std::vector<Solution> solutions(count);
    forEachIndex(count, [&](std::size_t i) { solutions[i] = attempt(i); });
    const auto best = std::ranges::min_element(solutions, {}, &Solution::cost);
    return std::pair(best - solutions.begin(), best->unknowns);
  };
  // The lights are added one at a time, each weaker than the last.
  for (int light = 0; light < kMaxLights; ++light) {
    const Vector3f irradiance =
        encodeColor(Array3f::Constant(2 / square(1.0F + static_cast<float>(light))));
    unknowns_ = bestOf(directions.size(), [&](std::size_t i) {
                  VectorXf start(offsetOfLight(light + 1));
                  start << unknowns_, irradiance, directions[i], 0.2F;
                  return improve(start, toneMap_, kSearchStride);
                }).second;
  }
  constexpr std::array kToneMaps = {ToneMap::film, ToneMap::neutral, ToneMap::aces, ToneMap::none};
  const auto [best, unknowns] = bestOf(kToneMaps.size(), [&](std::size_t i) {
    return improve(unknowns_, kToneMaps[i], /*stride=*/1);
  });
  toneMap_ = kToneMaps[best];
  unknowns_ = unknowns;
}

Solution LightFit::improve(const VectorXf& start, ToneMap toneMap, std::size_t stride) const {
  constexpr float kOutlierDeltaE = 4;
  // Neighbouring patches err together, so all of them count as this many independent ones.
  constexpr float kIndependentPatches = 200;
  constexpr int kIterations = 25;
  const float weight = std::sqrt(kIndependentPatches * static_cast<float>(stride) /
                                 static_cast<float>(patches_.size())) /
                       kOutlierDeltaE;
  const auto residuals = [&](const VectorXf& unknowns) -> VectorXf {
    const Scene scene(unknowns);
    std::vector<float> all = priorResiduals(unknowns, scene);
    for (std::size_t i = 0; i < patches_.size(); i += stride) {
      const Patch& patch = patches_[i];
      const Array3f radiance =
          scene.radiance(patch.normal, patch.toEye, patch.isPutty) * patch.correction;
      const Vector3f error = labOf(toneMapped(toneMap, radiance)) - patch.photographedLab;
      const Vector3f weighted = error * (weight * robustWeight(error.norm(), kOutlierDeltaE));
      all.insert(all.end(), weighted.begin(), weighted.end());
    }
    return Eigen::Map<VectorXf>(all.data(), std::ssize(all));
  };
  // These bounds only keep the exponentials finite. Each radius has a real limit.
  LeastSquaresProblem problem{residuals, VectorXf::Constant(start.size(), -7),
                              VectorXf::Constant(start.size(), 7)};
  for (int offset = offsetOfLight(0) + kRadius; offset < start.size(); offset += kLightUnknowns) {
    problem.min[offset] = 0;
    problem.max[offset] =
        static_cast<float>(std::sin(kMaxLightSizeDeg / 2 * kRadiansPerDegree)) - 0.01F;
  }
  return solve(problem, start, kIterations);
}

void LightFit::correct(const std::vector<ColorSample>& rendered) {
  constexpr float kDarkFloor = 1e-4F;
  const Scene scene(unknowns_);
  for (std::size_t i = 0; i < patches_.size(); ++i) {
    Patch& patch = patches_[i];
    patch.correction = (rendered[i].color + kDarkFloor) /
                       (scene.radiance(patch.normal, patch.toEye, patch.isPutty) + kDarkFloor);
  }
  unknowns_ = improve(unknowns_, toneMap_, /*stride=*/1).unknowns;
}

void LightFit::applyTo(Twin& twin) const {
  const Scene scene(unknowns_);
  twin.config.felt.color = roundedSrgb(scene.felt);
  twin.config.seam.color = roundedSrgb(scene.putty);
  twin.toneMap = toneMap_;
  twin.light.ambient = {scene.above, scene.below};
  twin.light.lights.clear();
  for (const Light& light : scene.lights) {
    const float irradiance = light.irradiance.maxCoeff();
    twin.light.lights.push_back(
        {.position = light.position,
         .irradiance = irradiance,
         .isPoint = false,
         .sizeDeg = static_cast<float>(2 * std::asin(light.radius) / kRadiansPerDegree),
         .color = light.irradiance / irradiance});
  }
}

}  // namespace feltbake::fit
