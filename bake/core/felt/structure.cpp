// Constants were chosen by eye, against photographs, unless they say otherwise.
#include "felt/structure.hpp"

#include <limits>

#include "base/widest.hpp"
#include "felt/ramp.hpp"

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

void storeUnit(float east, float north, Batch2& out, int i) {
  const float x = east + 1e-12F;  // where a field vanishes, any direction will do
  const float length = std::sqrt(x * x + north * north);
  out[0][i] = x / length;
  out[1][i] = north / length;
}

/// The cloth is woven along x where the signed seam distance is over this, and elsewhere along y.
/// So the weave of each of a ball's panels points at the other panel, and has no pole; a model's
/// is all along y. Loops that compare with it vectorize, and those that index by an axis do not.
float wovenAlongXPastMm(const Structure& s) {
  return s.own ? std::numeric_limits<float>::infinity() : 0;
}

/// Height of the seam's cross-section: a bell that is all but level at `reachMm`.
struct SeamProfile {
  explicit SeamProfile(const SeamConfig& seam)
      : heightMm(static_cast<float>(seam.heightMm)),
        reachMm(static_cast<float>(seam.heightMm < 0 ? seam.widthMm / 2 + seam.shoulderMm
                                                     : seam.widthMm)) {}

  [[nodiscard]] float operator()(float distanceMm) const {
    constexpr float kFoot = 1.38F;  // in reaches; measured on a scanned ball
    return heightMm * square(square(square(clamp01(1 - square(distanceMm / (kFoot * reachMm))))));
  }

  float heightMm;
  float reachMm;
};

}  // namespace

// Each noise is a list of {cell size in mm, deviation}.
StructureModel::StructureModel(const Config& config, const Surface& surface, const Artwork& artwork,
                               double texelMm)
    : config_(config),
      surface_(surface),
      artwork_(artwork),
      space_{config.seed, surface.facts.periodMm, texelMm},
      character_(config.seed),
      putty_(config.seam, space_),
      tufts_(space_),
      lip_(space_, Stream::lip, {{7, 0.7}, {2.6, 0.7}}),
      lumps_(space_, Stream::lumps, {{26, 0.07}, {12, 0.06}, {6, 0.04}, {3, 0.014}}),
      ripples_(space_, Stream::density, {{1.4, 0.85}, {0.6, 0.35}}),
      mottle_(space_, Stream::mottle, {{25, 0.85}, {8, 0.6}, {3.3, 0.3}}),
      rubbed_(space_, Stream::rubbed, {{20, 0.75}, {7, 0.5}}),
      grime_(space_, Stream::dirt, {{30, 0.85}, {11, 0.42}, {4, 0.22}}),
      scuffs_(space_, Stream::scuffs, {{3.2, 0.8}}),
      specks_(space_, Stream::specks, {{0.9, 0.8}}),
      puckers_(space_, Stream::puckers, {{3, 1}}),
      water_(space_, Stream::water, {{18, 0.8}}),
      lay_{layNoise(space_, Stream::layX), layNoise(space_, Stream::layY),
           layNoise(space_, Stream::layZ)},
      bleed_{bleedNoise(space_, Stream::inkX), bleedNoise(space_, Stream::inkY)} {}

void StructureModel::evaluate(const Sites& sites, Needs needs, Structure& s) const {
  withWidestVectors([&] {
    s.own = surface_.ownLook(sites, space_.texelMm);
    findSeam(sites, s);
    const Batch ripples = shapeCover(sites, needs.slope, s);
    clumpNap(sites, ripples, s);
    orderFinish(sites, s);
    if (needs.lay) combLay(sites, s);
  });
  constexpr float kNeverWetted = -10;
  for (int i = 0; i < kBatch && s.own; ++i) {
    const float felted = 1 - s.own->bare[i];
    s.putty.cover[i] = std::max(s.putty.cover[i], 1 - felted);
    s.wetted[i] = mix(kNeverWetted, s.wetted[i], felted);
    for (Batch* field : {&s.density, &s.napScale, &s.heightMm, &s.slope[0], &s.slope[1], &s.hollow,
                         &s.dye, &s.rubbed, &s.soiled})
      (*field)[i] *= felted;
  }
}

Batch4 StructureModel::ownColor(const Sites& sites, const Structure& s) const {
  Batch4 color = artwork_.feltColor(sites, space_.texelMm);
  for (int c = 0; c < 4; ++c) {
    for (int i = 0; i < kBatch && s.own; ++i) color[c][i] += (1 - color[3][i]) * s.own->dye[c][i];
    for (int i = 0; i < kBatch; ++i) color[c][i] *= 1 - s.putty.cover[i];
    for (int i = 0; i < kBatch && s.own; ++i)
      color[c][i] += s.own->bare[i] * (c < 3 ? s.own->bareColor[c][i] : 1);
  }
  return color;
}

Ink StructureModel::ink(const Sites& sites) const {
  Batch2 bleedMm{};
  if (artwork_.hasDecals()) bleedMm = {bleed_[0](sites.positionMm), bleed_[1](sites.positionMm)};
  return artwork_.ink(sites, bleedMm, space_.texelMm);
}

void StructureModel::findSeam(const Sites& sites, Structure& s) const {
  Batch3 tangent{};
  if (const Seams* seams = surface_.seams()) {
    const Seams::Nearest nearest = seams->find(sites);
    s.seamDistanceMm = nearest.distanceMm;
    tangent = nearest.tangent;
    for (int i = 0; i < kBatch; ++i)
      storeUnit(dotAt(tangent, sites.east, i), dotAt(tangent, sites.north, i), s.seamTangent, i);
  } else {
    s.seamDistanceMm.fill(kNoSeamMm);
    s.seamTangent[0].fill(1);
    s.seamTangent[1].fill(0);
  }
  s.putty = putty_.evaluate(sites, s.seamDistanceMm, tangent);
}

/// Returns the ripples: soft lumps about a millimetre across. Larger tufts are left to the nap's
/// thickness, since as bumps of the surface they would shade like plaster.
Batch StructureModel::shapeCover(const Sites& sites, bool needsSlope, Structure& s) const {
  constexpr float kRippleMm = 0.004F;
  constexpr float kPuckerMm = 0.22F;  // beside a sewn seam
  constexpr Ramp kPuckersFadeMm = {0.3F, 3};
  constexpr float kFilletSlope = 0.3F;  // the putty curves up to meet the felt's cut edge
  constexpr Ramp kFilletMm = {-1.1F, -0.05F};
  const float isGroove = config_.seam.heightMm < 0 ? 1 : 0;
  const auto lumpiness = static_cast<float>(config_.felt.lumps);
  const float puckerMm = config_.seam.style == SeamStyle::sewn ? kPuckerMm : 0;
  const float alongXMm = wovenAlongXPastMm(s);
  const auto lumpsAt = [&](const Batch3& pointsMm, Batch& ripples) {
    Batch sum = lumps_(pointsMm, sites.rowStepMm);
    Batch3 woven = pointsMm;
    // Squeezed, a swatch would no longer repeat.
    const float squeezed = space_.periodMm == 0 ? character_.squeezed : 1;
    for (int i = 0; i < kBatch; ++i) {
      woven[0][i] *= s.seamDistanceMm[i] > alongXMm ? squeezed : 1;
      woven[1][i] *= s.seamDistanceMm[i] > alongXMm ? 1 : squeezed;
    }
    ripples = ripples_(woven);
    const Batch puckers = puckerMm > 0 ? puckers_(pointsMm) : Batch{};
    for (int i = 0; i < kBatch; ++i) {
      ripples[i] *= character_.rippled;
      sum[i] = lumpiness * (sum[i] + kRippleMm * ripples[i] * (1 - s.putty.cover[i])) +
               puckerMm * puckers[i] * (1 - kPuckersFadeMm(s.putty.edgeMm[i]));
    }
    return sum;
  };
  Batch ripples;
  Batch ripplesBeside;
  const Batch lumps = lumpsAt(sites.positionMm, ripples);
  const SeamProfile profile(config_.seam);
  for (int i = 0; i < kBatch; ++i)
    s.heightMm[i] = profile(s.seamDistanceMm[i]) + s.putty.reliefMm[i] + lumps[i];
  if (!needsSlope) {
    s.slope = {};
    return ripples;
  }
  Batch handedness;
  for (int i = 0; i < kBatch; ++i) handedness[i] = sites.handednessAt(i);
  for (int axis = 0; axis < 2; ++axis) {
    const Batch beside =
        lumpsAt(shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm),
                ripplesBeside);
    for (int i = 0; i < kBatch; ++i) {
      // Distance grows toward the tangent's left.
      const float left = (axis == 0 ? -s.seamTangent[1][i] : s.seamTangent[0][i]) * handedness[i];
      const float distanceMm = s.seamDistanceMm[i];
      const float wall = (profile(distanceMm + kSlopeStepMm) - profile(distanceMm - kSlopeStepMm)) /
                         (2 * kSlopeStepMm);
      const float fillet = kFilletSlope * kFilletMm(s.putty.edgeMm[i]) * s.putty.cover[i];
      s.slope[axis][i] = (wall + std::copysign(fillet, distanceMm) * isGroove) * left +
                         s.putty.slope[axis][i] + (beside[i] - lumps[i]) / kSlopeStepMm;
    }
  }
  return ripples;
}

void StructureModel::clumpNap(const Sites& sites, const Batch& ripples, Structure& s) const {
  constexpr float kFromWisps = 0.42F;
  constexpr float kFromTufts = 0.5F;
  constexpr float kFromRipples = 0.6F;
  constexpr float kUsualTufting = 0.85F;
  constexpr float kTuftingPerShag = 0.4F;  // a matted place is even
  constexpr std::array<float, 2> kTuftingRange = {0.35F, 1.25F};
  constexpr float kDensityPerClump = 0.055F;
  constexpr float kHeightPerClump = 0.085F;
  // The felt's cut edge, measured from the putty's: its lip stands up and overhangs in places.
  constexpr Ramp kEndsMm = {-0.5F, 0.15F};
  constexpr float kOverhangMm = 0.12F;  // for each unit of a clump or the lip
  constexpr Ramp kRollsDownMm = {-0.4F, 1.8F};
  constexpr Ramp kLipStands = {-2.7F, 2.7F};
  const Batch lip = noiseAt(lip_, sites);
  const Batch densityScale = artwork_.densityScale(sites, space_.texelMm);
  const Batch heightScale = artwork_.heightScale(sites, space_.texelMm);
  const auto mottle = static_cast<float>(config_.felt.mottle);
  s.wisps = noiseAt(tufts_.wisps, sites);
  s.tufts = noiseAt(tufts_.tufts, sites);
  s.shag = noiseAt(tufts_.shag, sites);
  for (int i = 0; i < kBatch; ++i) {
    const float tufting =
        std::clamp(kUsualTufting + kTuftingPerShag * s.shag[i], kTuftingRange[0], kTuftingRange[1]);
    const float clump =
        mottle * tufting *
        (kFromWisps * s.wisps[i] + kFromTufts * s.tufts[i] + kFromRipples * ripples[i]);
    const float edgeMm = s.putty.edgeMm[i];
    s.hollow[i] = -clump * (1 - s.putty.cover[i]);
    s.density[i] = clamp01(0.5F + kDensityPerClump * clump) * densityScale[i] *
                   kEndsMm(edgeMm + kOverhangMm * (std::max(lip[i], 0.0F) - s.hollow[i]));
    s.napScale[i] = mix(kLipStands(lip[i]), 1.0F, kRollsDownMm(edgeMm)) * heightScale[i] *
                    (1 + kHeightPerClump * clump);
  }
}

void StructureModel::combLay(const Sites& sites, Structure& s) const {
  // Each panel was raised in one direction, from which patches stray. Against the patches' noise:
  constexpr float kRaising = 2.6F;
  constexpr float kStraying = 0.3F;  // from a model's own lay
  const Batch3 flow = {noiseAt(lay_[0], sites), noiseAt(lay_[1], sites), noiseAt(lay_[2], sites)};
  const auto [cos, sin] = character_.raising;
  const auto followMm = static_cast<float>(config_.seam.followMm);
  const float alongXMm = wovenAlongXPastMm(s);
  const auto alongWeave = [&](const Batch3& directions, int i) {
    const float x = directions[0][i];
    const float y = directions[1][i];
    return s.seamDistanceMm[i] > alongXMm ? x : y;
  };
  for (int i = 0; i < kBatch; ++i) {
    const float east = kRaising * alongWeave(sites.east, i);
    const float north = kRaising * alongWeave(sites.north, i);
    storeUnit(dotAt(flow, sites.east, i) + cos * east - sin * north,
              dotAt(flow, sites.north, i) + sin * east + cos * north, s.lay, i);
  }
  for (int i = 0; i < kBatch && s.own; ++i) {
    storeUnit(s.own->lay[0][i] + kStraying * s.lay[0][i],
              s.own->lay[1][i] + kStraying * s.lay[1][i], s.lay, i);
  }
  for (int i = 0; i < kBatch; ++i) {
    const float follows = 1 - smoothstep(0.0F, followMm, s.putty.edgeMm[i]);
    storeUnit(mix(s.lay[0][i], s.seamTangent[0][i], follows),
              mix(s.lay[1][i], s.seamTangent[1][i], follows), s.lay, i);
  }
}

/// Tufts' tops are rubbed and soiled first, and their gaps are the more deeply dyed and the wetter.
/// The groove is sheltered from rubbing, and holds dirt.
void StructureModel::orderFinish(const Sites& sites, Structure& s) const {
  constexpr float kDyePerMottle = 0.1F;
  constexpr float kDyeInGaps = 0.05F;
  constexpr float kGlueStain = 0.3F;  // here and there, glue has yellowed the felt beside the seam
  constexpr Ramp kStainFadesMm = {0, 1.6F};
  constexpr Ramp kExposedMm = {0, 5};  // from the putty
  constexpr float kRubbedInShelter = 0.4F;
  constexpr float kRubbingSpread = 0.36F;
  constexpr float kRubbedOnTops = 0.2F;
  constexpr float kSoilEverywhere = 0.2F;
  constexpr float kSoilInGroove = 0.3F;
  constexpr float kSoilInPatches = 1.1F;
  constexpr Ramp kPatches = {-1.1F, 2.2F};
  constexpr float kSoilInScuffs = 2.6F;
  constexpr Ramp kScuffs = {1.6F, 5.6F};
  constexpr float kSoilInSpecks = 5;
  constexpr Ramp kSpecks = {2.5F, 4.0F};
  constexpr float kSpecksInScuffs = 0.55F;  // they come in small groups
  constexpr float kWaterInGaps = 0.6F;
  const Batch rubbed = noiseAt(rubbed_, sites);
  const Batch grime = noiseAt(grime_, sites);
  const Batch scuffs = noiseAt(scuffs_, sites);
  const Batch specks = specks_(sites.positionMm);
  const Batch water = noiseAt(water_, sites);
  const auto mottle = static_cast<float>(config_.felt.mottle);
  const float marked = clamp01(std::min(static_cast<float>(config_.loft.lint), mottle));
  s.mottle = noiseAt(mottle_, sites);
  for (int i = 0; i < kBatch; ++i) {
    const float putty = s.putty.cover[i];
    const float exposed = kExposedMm(s.putty.edgeMm[i]);
    const float marks =
        kSoilInScuffs * kScuffs(scuffs[i] + grime[i] - s.hollow[i]) +
        kSoilInSpecks * kSpecks(specks[i] + kSpecksInScuffs * (scuffs[i] + grime[i]));
    const float soiled = kSoilEverywhere + kSoilInGroove * (1 - exposed) +
                         kSoilInPatches * kPatches(grime[i]) + marked * marks;
    const float stain = (1 - kStainFadesMm(s.putty.edgeMm[i])) * clamp01(grime[i] + scuffs[i] / 2);
    s.dye[i] = kDyePerMottle * mottle * s.mottle[i] + kDyeInGaps * s.hollow[i] +
               mix(kGlueStain * stain, s.putty.dye[i], putty);
    s.rubbed[i] = mix(kRubbedInShelter, 1.0F, exposed) * (1 - putty) *
                  std::max(1 + kRubbingSpread * rubbed[i] - kRubbedOnTops * s.hollow[i], 0.0F);
    s.soiled[i] = mix(soiled, kSoilEverywhere + s.putty.soiled[i], putty);
    s.wetted[i] = water[i] + kWaterInGaps * s.hollow[i];
  }
}

}  // namespace feltbake
