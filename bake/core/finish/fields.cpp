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

constexpr float kUsualSoiled = 0.5F;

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

void applyFinish(const Config& config, const FinishColors& colors, Fields& f) {
  constexpr float kSmoothestFelt = 0.6F;  // these two are by eye
  constexpr float kShortestNapScale = 0.06F;
  const glsl::Finish front = finishOf(config, colors);
  const float hasPanels = f.own ? 0 : 1;
  const float tallest = tallestNapScale(config);
  const float feltRoughness = mix(kSmoothestFelt, 1.0F, static_cast<float>(config.felt.roughness));
  const auto seamRoughness = static_cast<float>(config.seam.roughness);
  for (int i = 0; i < kBatch; ++i) {
    glsl::Finish finish = front;
    finish.feltColor =
        mix(front.feltColor, vec3(colors.back), f.seamDistanceMm[i] < 0 ? hasPanels : 0);
    const glsl::Order order = {f.dye[i], f.rubbed[i], f.soiled[i], f.wetted[i]};
    const float putty = f.putty.cover[i];
    const glsl::Weather weather = weatherOf(finish, order, putty);
    const vec3 plain = mix(finish.feltColor, finish.seamColor, putty);
    const vec3 fresh = dyed(plain * (1 - f.ownColor[3][i]) + colorAt(f.ownColor, i), order.dye);
    const vec3 printed = fresh * colorAt(f.ink.keeps, i) + colorAt(f.ink.color, i);
    store(weathered(fresh, finish, weather), f.unprinted, i);
    store(weathered(mix(fresh, printed, weather.inkLeft), finish, weather), f.albedo, i);
    f.napScale[i] =
        std::clamp(f.napScale[i] * thicknessOf(weather, order), kShortestNapScale, tallest);
    f.density[i] *= densityOf(weather);
    f.roughness[i] = roughnessOf(weather, mix(feltRoughness, seamRoughness, putty));
    f.fluff[i] = weather.fluff;
    f.dirt[i] = weather.dirt;
    f.water[i] = weather.water;
    f.inkLeft[i] = weather.inkLeft;
  }
}

/// Only what loose fibres answer to.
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

float feltedShareAt(const Fields& f, int i) {
  return glsl::feltedShareOf(f.napScale[i], 2 * f.density[i]);
}

float abundanceAt(const Fields& f, int i, double perFluff, double perWater) {
  return abundanceOf(weatherAt(f, i), f.ink.coverage[i] * f.inkLeft[i],
                     static_cast<float>(perFluff), static_cast<float>(perWater));
}

float inkOnFibreAt(const Fields& f, int i, float heightMm, float chance, double missesInk) {
  const bool isMissed = chance < missesInk + glsl::kInkMissesPerFluff * f.fluff[i];
  return isMissed ? 0 : inkOnFibre(weatherAt(f, i), heightMm);
}

Fields FeltModel::evaluate(const Sites& sites, Needs needs) const {
  Fields f;
  structure_.evaluate(sites, needs, f);
  f.ownColor = structure_.ownColor(sites, f);
  f.ink = structure_.ink(sites);
  withWidestVectors([&] { applyFinish(config_, colors_, f); });
  for (int i = 0; i < kBatch && f.own; ++i) {
    // A model is not displaced, so its nap stands on it, and is not sunk into it.
    const auto sunkMm = static_cast<float>(napSinkOf(config_) * napThicknessMm(config_));
    f.heightMm[i] += sunkMm * f.napScale[i] * (1 - f.own->bare[i]);
    f.roughness[i] = mix(f.roughness[i], f.own->bareRoughness[i], f.own->bare[i]);
  }
  return f;
}

float tallestNapScale(const Config& config) {
  constexpr float kTallestTuft = 1.3F;
  return kTallestTuft * glsl::tallestNapOf(static_cast<float>(config.wear.amount));
}

void finishMaterial(const Config& config, Material& material) {
  const glsl::Finish finish = finishOf(config);
  const glsl::Weather usual = weatherOf(finish, {0, 1, kUsualSoiled, 0}, 0);
  const vec3 color = weathered(finish.feltColor, finish, usual);
  material.feltColor = {color.r, color.g, color.b};
  material.napHeightMm = static_cast<float>(napThicknessMm(config)) * tallestNapScale(config);
  material.fibreScatter = glsl::fibreScatterOf(finish.wet);
  material.sheen = static_cast<float>(config.felt.sheen) * glsl::sheenLeftOf(finish.wet);
  material.looseFibres = glsl::looseFibresOf(finish.wear);
  material.wetness = finish.wet;
}

float lintRankOf(const Config& config) {
  const glsl::Finish finish = finishOf(config);
  return glsl::lintRankOf(finish.wear, finish.dirt);
}

float mostFibreGrowth(const Config& from, const Config& to) {
  constexpr int kSteps = 16;
  float most = 1;
  for (int step = 0; step <= kSteps; ++step) {
    for (const float soiled : kOrderRanges[2]) {
      const glsl::Order order = {0, kOrderRanges[1][1] * static_cast<float>(step) / kSteps, soiled,
                                 0};
      const auto vigour = [&](const Config& config) {
        const glsl::Weather weather = weatherOf(finishOf(config), order, 0);
        return vigourOf(weather, thicknessOf(weather, order));
      };
      most = std::max(most, vigour(to) / vigour(from));
    }
  }
  return most;
}

}  // namespace feltbake
