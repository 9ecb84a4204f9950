// Compiles shaders/finish.glsl as C++, so that the baker and the shaders apply the same finish.
//
// That file defines Finish (the settings), FinishMasks, Weather, and the functions of them that are
// called here, such as weatherOf(), dyed() and weathered(). `f` holds the felt's properties at a
// batch of sites, and `i` is one site. `f.model` is set only on a user's mesh, and `f.napScale` is
// the nap's relative thickness.
#include "finish/fields.hpp"

#include "base/glsl.hpp"
#include "base/widest.hpp"
#include "felt/nap_size.hpp"

namespace feltbake {
namespace glsl {
#include "finish.glsl"
}
namespace {

using glsl::vec3;

constexpr float kTypicalSoiled = 0.5F;  // How strongly typical felt takes dirt.

template <std::size_t Channels>
vec3 colorAt(const std::array<Batch, Channels>& colors, int i) {
  return {colors[0][i], colors[1][i], colors[2][i]};
}

void store(vec3 color, Batch3& colors, int i) {
  colors[0][i] = color.r;
  colors[1][i] = color.g;
  colors[2][i] = color.b;
}

glsl::Finish finishOf(const Config& config, const FinishColors& colors) {
  return {colors.felt,
          colors.seam,
          colors.dirt,
          static_cast<float>(config.wear.amount),
          static_cast<float>(config.wear.dirt),
          static_cast<float>(config.wear.dust),
          static_cast<float>(config.wetAmount)};
}

glsl::Finish finishOf(const Config& config) {
  return finishOf(config, FinishColors(config));
}

/// Fills in the colours, roughness and weather of `f`, and weathers its thickness and density.
void applyFinish(const Config& config, const FinishColors& colors, Fields& f) {
  // The roughness when felt.roughness is 0. Tuned by eye.
  constexpr float kMinFeltRoughness = 0.6F;
  // The thinnest that the nap can become. Tuned by eye.
  constexpr float kMinNapScale = 0.06F;
  // A ball's back panel, where the seam distance is negative, differs only in its felt colour.
  const glsl::Finish front = finishOf(config, colors);
  // This is a mixing weight: 0 on a model, which has no back panel.
  const float hasPanels = f.model ? 0 : 1;
  const float maxScale = maxNapScale(config);
  const float feltRoughness =
      mix(kMinFeltRoughness, 1.0F, static_cast<float>(config.felt.roughness));
  const auto seamRoughness = static_cast<float>(config.seam.roughness);
  const vec3 back = colors.back;  // Reading this inside the loop would stop it from vectorising.
  for (int i = 0; i < kBatch; ++i) {
    glsl::Finish finish = front;
    finish.feltColor = mix(front.feltColor, back, f.seamDistanceMm[i] < 0 ? hasPanels : 0);
    const glsl::FinishMasks masks = {f.dye[i], f.rubbed[i], f.soiled[i], f.wetted[i]};
    const float putty = f.putty.cover[i];
    const glsl::Weather weather = weatherOf(finish, masks, putty);
    // The colour is built in steps: `plain` is the felt or the putty, `fresh` adds any own colour
    // and the dye, and `printed` adds the ink. None of them is weathered yet.
    const vec3 plain = mix(finish.feltColor, finish.seamColor, putty);
    const vec3 fresh = dyed(plain * (1 - f.ownColor[3][i]) + colorAt(f.ownColor, i), masks.dye);
    const vec3 printed = fresh * colorAt(f.ink.transmittance, i) + colorAt(f.ink.color, i);
    store(weathered(fresh, finish, weather), f.unprinted, i);
    store(weathered(mix(fresh, printed, weather.inkLeft), finish, weather), f.albedo, i);
    f.napScale[i] = std::clamp(f.napScale[i] * thicknessOf(weather, masks), kMinNapScale, maxScale);
    f.density[i] *= densityOf(weather);
    f.roughness[i] = roughnessOf(weather, mix(feltRoughness, seamRoughness, putty));
    f.fluff[i] = weather.fluff;
    f.dirt[i] = weather.dirt;
    f.water[i] = weather.water;
    f.inkLeft[i] = weather.inkLeft;
  }
}

/// Returns the weathering at site `i`, with only the amounts that affect loose fibres.
glsl::Weather weatherAt(const Fields& f, int i) {
  return {.fluff = f.fluff[i],
          .bald = 0,
          .dirt = f.dirt[i],
          .dust = 0,
          .water = f.water[i],
          .inkLeft = f.inkLeft[i]};
}

}  // namespace

FinishColors::FinishColors(const Config& config)
    : felt(linearFromSrgb(config.felt.color)),
      back(linearFromSrgb(config.felt.backColor.value_or(config.felt.color))),
      seam(linearFromSrgb(config.seam.color)),
      dirt(linearFromSrgb(config.wear.dirtColor)) {}

float vigourAt(const Fields& f, int i) {
  return vigourOf(weatherAt(f, i), f.napScale[i]);
}

float retainedFibreFractionAt(const Fields& f, int i) {
  // The density is 0.5 on new felt, where the function expects 1.
  return glsl::feltedFractionOf(f.napScale[i], 2 * f.density[i]);
}

float abundanceAt(const Fields& f, int i, double perFluff, double perWater) {
  return abundanceOf(weatherAt(f, i), f.ink.coverage[i] * f.inkLeft[i],
                     static_cast<float>(perFluff), static_cast<float>(perWater));
}

float inkOnFibreAt(const Fields& f, int i, float heightMm, float randomValue,
                   double uninkedFraction) {
  // A print misses some fibres entirely, and more of them where wear has fluffed the felt.
  const bool isMissed = randomValue < uninkedFraction + glsl::kInkMissesPerFluff * f.fluff[i];
  return isMissed ? 0 : inkOnFibre(weatherAt(f, i), heightMm);
}

Fields FeltModel::evaluate(const Sites& sites, OptionalFields wanted) const {
  Fields f;
  structure_.evaluate(sites, wanted, f);
  f.ownColor = structure_.ownColor(sites, f);
  f.ink = structure_.ink(sites);
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
  withWidestVectors([&] { applyFinish(config_, colors_, f); });
  for (int i = 0; i < kBatch && f.model; ++i) {
    // The nap's floor normally lies this far below the height map. A model's mesh is drawn where it
    // is and would hide that part, so raise the nap until its floor rests on the mesh.
    const auto sunkMm = static_cast<float>(napSinkOf(config_) * napThicknessMm(config_));
    f.heightMm[i] += sunkMm * f.napScale[i] * (1 - f.model->bare[i]);
    f.roughness[i] = mix(f.roughness[i], f.model->bareRoughness[i], f.model->bare[i]);
  }
  return f;
}

float maxNapScale(const Config& config) {
  constexpr float kMaxTuftScale = 1.3F;  // The thickness of the tallest tuft on a new ball.
  return kMaxTuftScale * glsl::tallestNapOf(static_cast<float>(config.wear.amount));
}

void applyFinishToMaterial(const Config& config, Material& material) {
  const glsl::Finish finish = finishOf(config);
  const glsl::Weather typical = weatherOf(
      finish, {.dye = 0, .rubbed = 1, .soiled = kTypicalSoiled, .wetted = 0}, /*putty=*/0);
  const vec3 color = weathered(finish.feltColor, finish, typical);
  material.feltColor = {color.r, color.g, color.b};
  material.napHeightMm = static_cast<float>(napThicknessMm(config)) * maxNapScale(config);
  material.fibreScatter = glsl::fibreScatterOf(finish.wet);
  material.sheen = static_cast<float>(config.felt.sheen) * glsl::sheenLeftOf(finish.wet);
  // Despite its name, this is the fraction of the top fibres that ink has missed.
  material.looseFibres = glsl::looseFibresOf(finish.wear);
  material.wetness = finish.wet;
}

float lintRankOf(const Config& config) {
  const glsl::Finish finish = finishOf(config);
  return glsl::lintRankOf(finish.wear, finish.dirt);
}

float maxFibreGrowth(const Config& from, const Config& to) {
  // Try evenly spaced values of the `rubbed` mask (how quickly a texel wears), at both extremes of
  // the `soiled` mask (how strongly it takes dirt).
  constexpr int kSteps = 16;
  // Rows 1 and 2 of kFinishMaskRanges are the {min, max} of those two masks.
  float maxGrowth = 1;
  for (int step = 0; step <= kSteps; ++step) {
    for (const float soiled : kFinishMaskRanges[2]) {
      const glsl::FinishMasks masks = {
          0, kFinishMaskRanges[1][1] * static_cast<float>(step) / kSteps, soiled, 0};
      const auto vigour = [&](const Config& config) {
        const glsl::Weather weather = weatherOf(finishOf(config), masks, /*putty=*/0);
        return vigourOf(weather, thicknessOf(weather, masks));
      };
      maxGrowth = std::max(maxGrowth, vigour(to) / vigour(from));
    }
  }
  return maxGrowth;
}

}  // namespace feltbake
