// Constants were chosen by eye, against photographs, unless they say otherwise.
#include "felt/structure.hpp"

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

/// Keeps noise's peaks and fills its pits, as felt has tufts and no holes: a hyperbola.
float peaked(float noise) {
  constexpr float kMeanSlope = 0.82F;
  constexpr float kBend = 0.48F;
  constexpr float kKneeSquared = 0.5F;
  constexpr float kMeanBend = 1.1F;
  return kMeanSlope * noise + kBend * (std::sqrt(noise * noise + kKneeSquared) - kMeanBend);
}

void storeUnit(float east, float north, Batch2& out, int i) {
  const float x = east + 1e-12F;  // where a field vanishes, any direction will do
  const float length = std::sqrt(x * x + north * north);
  out[0][i] = x / length;
  out[1][i] = north / length;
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
    : seam_(config.seam),
      lumpiness_(static_cast<float>(config.felt.lumps)),
      surface_(surface),
      artwork_(artwork),
      hasSheets_(surface.sheets() != nullptr),
      space_{config.seed, surface.facts.periodMm, texelMm},
      character_(config.seed),
      putty_(config.seam, space_),
      tufts_(space_),
      lip_(space_, Stream::lip, {{7, 0.7}, {2.6, 0.7}}),
      lumps_(space_, Stream::lumps, {{26, 0.1}, {12, 0.06}, {6, 0.03}, {3, 0.012}}),
      ripples_(space_, Stream::density, {{1.2, 0.9}, {0.55, 0.45}}),
      mottle_(space_, Stream::mottle, {{21, 0.7}, {8, 0.6}, {3.3, 0.4}}),
      dyeLot_(space_, Stream::dyeLot, {{31, 0.85}, {9, 0.5}}),
      specks_(space_, Stream::specks, {{0.6, 0.55}, {0.24, 0.85}}),
      rubbed_(space_, Stream::rubbed, {{24, 0.75}, {9, 0.55}, {3.5, 0.35}}),
      grime_(space_, Stream::dirt, {{30, 0.85}, {11, 0.42}, {4, 0.22}}),
      scuffs_(space_, Stream::scuffs, {{3.2, 0.6}, {1.1, 0.5}, {0.3, 0.6}}),
      water_(space_, Stream::water, {{18, 0.9}, {4, 0.4}}),
      inkWear_(space_, Stream::inkWear, {{15, 0.85}, {4, 0.5}, {0.8, 0.4}}),
      lay_{layNoise(space_, Stream::layX), layNoise(space_, Stream::layY),
           layNoise(space_, Stream::layZ)},
      bleed_{bleedNoise(space_, Stream::inkX), bleedNoise(space_, Stream::inkY)} {}

void StructureModel::evaluate(const Sites& sites, StructureParts parts, Structure& s) const {
  withWidestVectors([&] {
    s.own = surface_.ownLook(sites, space_.texelMm);
    findSeam(sites, s);
    shapeCover(sites, s);
    clumpNap(sites, s);
    s.mottle = noiseAt(mottle_, sites);
    s.dyeLot = noiseAt(dyeLot_, sites);
    s.specks = noiseAt(specks_, sites);
    s.tan = character_.tan;
    s.stained = character_.stained;
    if (parts.lay) combLay(sites, s);
    if (parts.wear) orderWear(sites, s);
    if (parts.water) s.order.wetted = noiseAt(water_, sites);
    if (parts.ink) {
      s.order.unprinted = noiseAt(inkWear_, sites);
      s.inkBleedMm = {bleed_[0](sites.positionMm), bleed_[1](sites.positionMm)};
    }
  });
}

void StructureModel::findSeam(const Sites& sites, Structure& s) const {
  Batch3 tangent{};
  if (const Seams* seams = surface_.seams()) {
    const Seams::Nearest nearest = seams->find(sites);
    s.seamDistanceMm = nearest.distanceMm;
    tangent = nearest.tangent;
    for (int i = 0; i < kBatch; ++i)
      storeUnit(dotAt(tangent, sites.east, i), dotAt(tangent, sites.north, i), s.seamTangent, i);
    s.lip = noiseAt(lip_, sites);
  } else {
    s.seamDistanceMm.fill(kNoSeamMm);
    s.seamTangent[0].fill(1);
    s.seamTangent[1].fill(0);
    s.lip.fill(0);
  }
  s.putty = putty_.evaluate(sites, s.seamDistanceMm, tangent);
}

/// Tufts are left to the nap's thickness: as bumps of the surface they would shade like plaster.
void StructureModel::shapeCover(const Sites& sites, Structure& s) const {
  constexpr float kFilletSlope = 0.14F;  // the putty curves up to meet the felt's cut edge
  constexpr Ramp kFilletMm = {-0.6F, -0.05F};
  const float isGroove = seam_.heightMm < 0 ? 1 : 0;
  const Batch lumps = noiseAt(lumps_, sites);
  const SeamProfile profile(seam_);
  Batch handedness;
  for (int i = 0; i < kBatch; ++i) handedness[i] = sites.handednessAt(i);
  for (int i = 0; i < kBatch; ++i) {
    s.seamHeightMm[i] = profile(s.seamDistanceMm[i]) + s.putty.reliefMm[i];
    s.lumpsMm[i] = lumps[i] * lumpiness_;
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Batch beside =
        lumps_(shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm),
               sites.rowStepMm);
    for (int i = 0; i < kBatch; ++i) {
      // Distance grows toward the tangent's left.
      const float left = (axis == 0 ? -s.seamTangent[1][i] : s.seamTangent[0][i]) * handedness[i];
      const float distanceMm = s.seamDistanceMm[i];
      const float wall = (profile(distanceMm + kSlopeStepMm) - profile(distanceMm - kSlopeStepMm)) /
                         (2 * kSlopeStepMm);
      const float fillet = kFilletSlope * kFilletMm(s.putty.edgeMm[i]) * s.putty.cover[i];
      s.seamSlope[axis][i] =
          (wall + std::copysign(fillet, distanceMm) * isGroove) * left + s.putty.slope[axis][i];
      s.lumpSlope[axis][i] = (beside[i] - lumps[i]) * lumpiness_ / kSlopeStepMm;
    }
  }
}

/// The axis along which the cloth is woven. That of each of a ball's panels points at the other
/// panel, so the weave has no pole.
int StructureModel::weaveAxisAt(const Structure& s, int i) const {
  return hasSheets_ && s.seamDistanceMm[i] > 0 ? 0 : 1;
}

void StructureModel::clumpNap(const Sites& sites, Structure& s) const {
  constexpr float kWeaveSqueeze = 0.4F;  // draws the ripples out along the weave
  constexpr float kFromWisps = 0.5F;
  constexpr float kFromTufts = 0.8F;
  constexpr float kFromRipples = 0.5F;
  constexpr float kUsualRipple = 0.8F;
  constexpr float kRipplePerShag = 0.25F;  // a matted place is even
  Batch3 woven = sites.positionMm;
  // Squeezed, a swatch would no longer repeat.
  for (int i = 0; i < kBatch && space_.periodMm == 0; ++i)
    woven[weaveAxisAt(s, i)][i] *= kWeaveSqueeze;
  const Batch ripples = ripples_(woven);
  s.wisps = noiseAt(tufts_.wisps, sites);
  s.tufts = noiseAt(tufts_.tufts, sites);
  s.shag = noiseAt(tufts_.shag, sites);
  for (int i = 0; i < kBatch; ++i) {
    const float rippled = character_.rippled * clamp01(kUsualRipple + kRipplePerShag * s.shag[i]);
    s.clumps[i] = peaked(kFromWisps * s.wisps[i] + kFromTufts * s.tufts[i] +
                         kFromRipples * rippled * ripples[i]);
  }
  s.densityScale = artwork_.densityScale(sites, space_.texelMm);
  s.heightScale = artwork_.heightScale(sites, space_.texelMm);
}

void StructureModel::combLay(const Sites& sites, Structure& s) const {
  // Each panel was raised in one direction, from which patches stray. Against the patches' noise:
  constexpr float kRaising = 2.6F;
  constexpr float kStraying = 0.3F;  // from a model's own lay
  const Batch3 flow = {noiseAt(lay_[0], sites), noiseAt(lay_[1], sites), noiseAt(lay_[2], sites)};
  const auto [cos, sin] = character_.raising;
  const auto followMm = static_cast<float>(seam_.followMm);
  for (int i = 0; i < kBatch; ++i) {
    const float east = kRaising * sites.east[weaveAxisAt(s, i)][i];
    const float north = kRaising * sites.north[weaveAxisAt(s, i)][i];
    storeUnit(dotAt(flow, sites.east, i) + cos * east - sin * north,
              dotAt(flow, sites.north, i) + sin * east + cos * north, s.lay, i);
    if (s.own) {
      storeUnit(s.own->lay[0][i] + kStraying * s.lay[0][i],
                s.own->lay[1][i] + kStraying * s.lay[1][i], s.lay, i);
    }
    const float follows = 1 - smoothstep(0.0F, followMm, s.putty.edgeMm[i]);
    storeUnit(mix(s.lay[0][i], s.seamTangent[0][i], follows),
              mix(s.lay[1][i], s.seamTangent[1][i], follows), s.lay, i);
  }
}

/// The groove is sheltered from rubbing, and holds dirt.
void StructureModel::orderWear(const Sites& sites, Structure& s) const {
  constexpr Ramp kExposedMm = {0, 5};
  constexpr float kRubbingSpread = 0.3F;
  constexpr float kSoilEverywhere = 0.2F;
  constexpr float kSoilInGroove = 0.3F;
  constexpr float kSoilInPatches = 0.8F;
  constexpr Ramp kPatches = {-1.1F, 2.2F};
  constexpr float kSoilInScuffs = 2.6F;
  constexpr Ramp kScuffs = {1.5F, 4.2F};
  constexpr float kScuffsInPatches = 0.7F;
  const Batch rubbed = noiseAt(rubbed_, sites);
  const Batch grime = noiseAt(grime_, sites);
  const Batch scuffs = noiseAt(scuffs_, sites);
  WearOrder& order = s.order;
  for (int i = 0; i < kBatch; ++i) {
    order.exposed[i] = kExposedMm(s.putty.edgeMm[i]);
    order.rubbed[i] = 1 + kRubbingSpread * rubbed[i];
    order.soiled[i] = kSoilEverywhere + kSoilInGroove * (1 - order.exposed[i]) +
                      kSoilInPatches * kPatches(grime[i]) +
                      kSoilInScuffs * kScuffs(scuffs[i] + kScuffsInPatches * grime[i]);
  }
}

}  // namespace feltbake
