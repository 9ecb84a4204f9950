#include "felt/fields.hpp"

#include <cmath>

#include "base/widest.hpp"
#include "felt/nap_size.hpp"

namespace feltbake {
namespace {

Noise layNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{24, 1}, {8, 0.55}}};
}

Noise bleedNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{2.4, 0.06}, {0.8, 0.05}, {0.25, 0.055}}};
}

Batch noiseAt(const Noise& noise, const Sites& sites) {
  return noise(sites.positionMm, sites.rowStepMm);
}

/// Keeps noise's peaks and fills its pits: felt has tufts, and no holes.
float peaked(float noise) {
  return 0.82F * noise + 0.48F * (std::sqrt(noise * noise + 0.5F) - 1.1F);
}

void storeUnit(float east, float north, Batch2& out, int i) {
  const float x = east + 1e-12F;  // where a field vanishes, any direction will do
  const float length = std::sqrt(x * x + north * north);
  out[0][i] = x / length;
  out[1][i] = north / length;
}

/// Height of the seam's cross-section. A bell that is all but level at `reachMm`; the groove's fits
/// a scanned ball.
struct SeamProfile {
  explicit SeamProfile(const SeamConfig& seam)
      : heightMm(static_cast<float>(seam.heightMm)),
        reachMm(static_cast<float>(seam.heightMm < 0 ? seam.widthMm / 2 + seam.shoulderMm
                                                     : seam.widthMm)) {}

  [[nodiscard]] float operator()(float distanceMm) const {
    return heightMm * square(square(square(clamp01(1 - square(distanceMm / (1.38F * reachMm))))));
  }

  float heightMm;
  float reachMm;
};

}  // namespace

float tallestNapScale(const Config& config) {
  return static_cast<float>(1.3 + kFluffGrowth * smoothstep(0.0, 0.4, config.wear.amount));
}

FeltModel::FeltModel(const Config& config, const Surface& surface, const Artwork& artwork,
                     double texelMm)
    : config_(config),
      artwork_(artwork),
      space_{config.seed, surface.facts.periodMm, texelMm},
      surface_(surface),
      seams_(surface.seams()),
      hasSheets_(surface.sheets() != nullptr),
      wear_(config.wear, space_),
      character_(config.seed),
      putty_(config, space_),
      tufts_(space_),
      lip_(space_, Stream::lip, {{7, 0.7}, {2.6, 0.7}}),
      lumps_(space_, Stream::lumps, {{26, 0.1}, {12, 0.06}, {6, 0.03}, {3, 0.012}}),
      density_(space_, Stream::density, {{1.2, 0.9}, {0.55, 0.45}}),
      mottle_(space_, Stream::mottle, {{21, 0.7}, {8, 0.6}, {3.3, 0.4}}),
      hue_(space_, Stream::hue, {{31, 0.85}, {9, 0.5}}),
      specks_(space_, Stream::specks, {{0.6, 0.55}, {0.24, 0.85}}),
      water_(space_, Stream::water,
             {{18, config.wetAmount > 0 ? 0.9 : 0}, {4, config.wetAmount > 0 ? 0.4 : 0}}),
      inkWear_(space_, Stream::inkWear, {{15, 0.85}, {4, 0.5}, {0.8, 0.4}}),
      lay_{layNoise(space_, Stream::layX), layNoise(space_, Stream::layY),
           layNoise(space_, Stream::layZ)},
      bleed_{bleedNoise(space_, Stream::inkX), bleedNoise(space_, Stream::inkY)} {}

Fields FeltModel::evaluate(const Sites& sites, bool needsLay) const {
  return withWidestVectors([&] {
    Fields fields;
    fields.isDisplaced = surface_.facts.isDisplaced;
    fields.tan = character_.tan;
    fields.stained = character_.stained;
    fields.mottle = noiseAt(mottle_, sites);
    fields.wisps = noiseAt(tufts_.wisps, sites);
    fields.tufts = noiseAt(tufts_.tufts, sites);
    fields.shag = noiseAt(tufts_.shag, sites);
    fields.hue = noiseAt(hue_, sites);
    fields.specks = noiseAt(specks_, sites);
    fields.feltColor = artwork_.feltColor(sites, space_.texelMm);
    fields.own = surface_.ownLook(sites, space_.texelMm);
    for (int c = 0; c < 4 && fields.own; ++c) {
      for (int i = 0; i < kBatch; ++i)
        fields.feltColor[c][i] += (1 - fields.feltColor[3][i]) * fields.own->dye[c][i];
    }
    findSeam(sites, fields);
    fields.wear = wear_.evaluate(sites, fields.putty.edgeMm);
    growNap(sites, fields);
    shapeSurface(sites, fields);
    if (needsLay) combLay(sites, fields);
    print(sites, fields);
    if (fields.own) bare(fields);
    return fields;
  });
}

void FeltModel::findSeam(const Sites& sites, Fields& f) const {
  Batch3 tangent{};
  if (seams_ == nullptr) {
    f.seamDistanceMm.fill(kNoSeamMm);
    f.seamTangent[0].fill(1);
    f.seamTangent[1].fill(0);
  } else {
    const Seams::Nearest nearest = seams_->find(sites);
    f.seamDistanceMm = nearest.distanceMm;
    tangent = nearest.tangent;
    for (int i = 0; i < kBatch; ++i) {
      storeUnit(dotAt(nearest.tangent, sites.east, i), dotAt(nearest.tangent, sites.north, i),
                f.seamTangent, i);
    }
  }
  f.putty = putty_.evaluate(sites, f.seamDistanceMm, tangent);
}

/// The axis along which the cloth is woven. That of each of a ball's panels points at the other
/// panel, so the weave has no pole.
int FeltModel::weaveAxisAt(const Fields& f, int i) const {
  return hasSheets_ && f.seamDistanceMm[i] > 0 ? 0 : 1;
}

/// The sites, squeezed so that noise at them is drawn out along the weave.
Batch3 FeltModel::alongWeave(const Sites& sites, const Fields& f) const {
  Batch3 points = sites.positionMm;
  if (space_.periodMm > 0) return points;  // it would no longer repeat
  for (int i = 0; i < kBatch; ++i) points[weaveAxisAt(f, i)][i] *= 0.4F;
  return points;
}

void FeltModel::growNap(const Sites& sites, Fields& f) const {
  const Batch fine = density_(alongWeave(sites, f));
  const Batch lip = seams_ != nullptr ? noiseAt(lip_, sites) : Batch{};
  const Batch water = noiseAt(water_, sites);
  const Batch densityScale = artwork_.densityScale(sites, space_.texelMm);
  const Batch heightScale = artwork_.heightScale(sites, space_.texelMm);
  const auto mottle = static_cast<float>(config_.felt.mottle);
  const auto wet = static_cast<float>(config_.wetAmount);
  const float tallest = tallestNapScale(config_);
  for (int i = 0; i < kBatch; ++i) {
    const float edgeMm = f.putty.edgeMm[i];
    f.water[i] = clamp01(wet * (1.1F + 0.7F * (1 - wet) * water[i] + 0.12F * water[i]));
    // A matted place is even. Wet and loosened fibres both gather into tufts.
    const float tufted = mottle * std::clamp(0.85F + 0.4F * f.shag[i], 0.2F, 1.6F) +
                         0.7F * f.water[i] + 0.3F * f.wear.fluff[i];
    const float clumps =
        peaked(0.5F * f.wisps[i] + 0.8F * f.tufts[i] +
               0.5F * character_.rippled * fine[i] * clamp01(0.8F + 0.25F * f.hue[i])) *
        tufted;
    f.hollow[i] = -clumps * (1 - f.putty.cover[i]);
    const float thinned = (1 - 0.85F * f.wear.bald[i]) * densityScale[i];
    f.density[i] = clamp01(0.5F + 0.055F * clumps + 0.025F * mottle * f.shag[i]) * thinned *
                   smoothstep(-0.6F, 0.15F,
                              edgeMm - 0.16F * f.hollow[i] + 0.3F * std::max(lip[i] - 0.3F, 0.0F));
    // The felt rolls down to the putty.
    const float pressed =
        mix(std::clamp(0.5F + 0.28F * lip[i], 0.15F, 1.3F), 1.0F, smoothstep(-0.4F, 1.8F, edgeMm)) *
        (1 - 0.45F * f.water[i]) * (1 - 0.2F * f.wear.dirt[i]);
    const float grown =
        (1 + 0.14F * clumps + kFluffGrowth * f.wear.fluff[i]) * (1 - 0.6F * f.wear.bald[i]);
    f.napScale[i] = std::clamp(grown * pressed * heightScale[i], 0.06F, tallest);
  }
}

/// Tufts are left to the nap's thickness: as bumps of the surface they would shade like plaster.
void FeltModel::shapeSurface(const Sites& sites, Fields& f) const {
  constexpr float kFilletSlope = 0.14F;
  const float isGroove = config_.seam.heightMm < 0 ? 1 : 0;
  const Batch lumps = noiseAt(lumps_, sites);
  const SeamProfile profile(config_.seam);
  Batch handedness;
  for (int i = 0; i < kBatch; ++i) handedness[i] = sites.handednessAt(i);
  // A ball's size is that of its felt, so the nap is sunk into it.
  const float liftMm =
      f.isDisplaced ? 0 : napSinkOf(config_) * static_cast<float>(napThicknessMm(config_));
  // Play kneads the whole cover.
  const auto amount = static_cast<float>(config_.felt.lumps *
                                         (1 + 1.3 * smoothstep(0.0, 0.75, config_.wear.amount)));
  for (int i = 0; i < kBatch; ++i) {
    f.heightMm[i] = profile(f.seamDistanceMm[i]) + lumps[i] * amount + f.putty.reliefMm[i] +
                    liftMm * f.napScale[i] - 0.25F * f.wear.bald[i];
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Batch beside =
        lumps_(shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm),
               sites.rowStepMm);
    for (int i = 0; i < kBatch; ++i) {
      // Distance grows toward the tangent's left.
      const float left = (axis == 0 ? -f.seamTangent[1][i] : f.seamTangent[0][i]) * handedness[i];
      const float distanceMm = f.seamDistanceMm[i];
      const float rise =
          (profile(distanceMm + kSlopeStepMm) - profile(distanceMm - kSlopeStepMm)) / 2 * left +
          (beside[i] - lumps[i]) * amount;
      // The putty curves up to meet the felt's cut edge.
      const float fillet =
          kFilletSlope * smoothstep(-0.6F, -0.05F, f.putty.edgeMm[i]) * f.putty.cover[i];
      f.slope[axis][i] = rise / kSlopeStepMm + f.putty.slope[axis][i] +
                         std::copysign(fillet, distanceMm) * left * isGroove;
    }
  }
}

void FeltModel::combLay(const Sites& sites, Fields& f) const {
  const Batch3 flow = {noiseAt(lay_[0], sites), noiseAt(lay_[1], sites), noiseAt(lay_[2], sites)};
  constexpr float kRaising = 2.6F;
  const auto [cos, sin] = character_.raising;
  const auto followMm = static_cast<float>(config_.seam.followMm);
  for (int i = 0; i < kBatch; ++i) {
    // Each panel was raised in one direction, from which patches stray.
    const float east = kRaising * sites.east[weaveAxisAt(f, i)][i];
    const float north = kRaising * sites.north[weaveAxisAt(f, i)][i];
    storeUnit(dotAt(flow, sites.east, i) + cos * east - sin * north,
              dotAt(flow, sites.north, i) + sin * east + cos * north, f.lay, i);
    if (f.own)
      storeUnit(f.own->lay[0][i] + 0.3F * f.lay[0][i], f.own->lay[1][i] + 0.3F * f.lay[1][i], f.lay,
                i);
    const float follows = 1 - smoothstep(0.0F, followMm, f.putty.edgeMm[i]);
    storeUnit(mix(f.lay[0][i], f.seamTangent[0][i], follows),
              mix(f.lay[1][i], f.seamTangent[1][i], follows), f.lay, i);
  }
}

void FeltModel::bare(Fields& f) {
  for (int i = 0; i < kBatch; ++i) {
    const float felted = 1 - f.own->bare[i];
    f.putty.cover[i] = std::max(f.putty.cover[i], 1 - felted);
    f.napScale[i] = mix(0.06F, f.napScale[i], felted);
    for (Batch* field : {&f.density, &f.heightMm, &f.slope[0], &f.slope[1], &f.hollow})
      (*field)[i] *= felted;
  }
}

void FeltModel::print(const Sites& sites, Fields& f) const {
  Batch2 bleedMm{};
  Batch strength{};
  if (artwork_.hasDecals()) {
    bleedMm = {bleed_[0](sites.positionMm), bleed_[1](sites.positionMm)};
    strength = noiseAt(inkWear_, sites);
    const auto wear = static_cast<float>(config_.wear.amount);
    for (int i = 0; i < kBatch; ++i) {
      const float rubbedOff = smoothstep(-0.9F, 0.9F,
                                         strength[i] - 0.5F * f.hollow[i] + 0.2F * f.specks[i] -
                                             mix(5.4F, -1.7F, std::sqrt(wear)));
      strength[i] = (1 - 0.92F * rubbedOff) * (1 - f.putty.cover[i]);
    }
  }
  f.ink = artwork_.ink(sites, bleedMm, strength, space_.texelMm);
}

}  // namespace feltbake
