// Computes the structure, which is every property of the felt that the finish does not affect.
// The constants in this file were tuned by eye against photographs, unless they give a source.
// A ramp whose name ends in Mm takes the distance from the putty's edge. Other ramps take noise.
//
// `s` is the Structure being filled, with one array element for each site. `s.model` is set only on
// a user's mesh. Members such as `lumps_` and `lip_` are noise fields, which are called with a
// batch of positions. `variation_` holds the random factors that the seed chooses once for the
// whole ball. A Ramp is a smoothstep between its two values.
#include "felt/structure.hpp"

#include <limits>

#include "base/widest.hpp"
#include "felt/ramp.hpp"

namespace feltbake {
namespace {

/// The grain fades out of the height as felt.lumps nears 0, and out of the colour and density as
/// felt.mottle does, so that each of those keys can make the felt perfectly even.
constexpr Ramp kGrainFadesIn = {0, 0.25F};

constexpr double kMottleMm = 25;  ///< The size of the broadest patches of dye.

/// Returns the strength of colour patches of this size. A swatch that holds few of them has none,
/// because they would form a pattern when it repeats.
float patchStrength(const NoiseSpace& space, double sizeMm) {
  constexpr Ramp kPatchesPerSide = {20, 80};
  return space.periodMm > 0 ? kPatchesPerSide(static_cast<float>(space.periodMm / sizeMm)) : 1;
}

/// Returns one component of the vector field that perturbs the lay.
Noise layNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{24, 1}, {8, 0.55}}};
}

/// Returns one component of the displacement, in millimetres, of ink that bleeds into the felt.
Noise bleedNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{1.2, 0.025}, {0.25, 0.06}}};
}

/// Evaluates `noise`, taking a faster path if the sites are evenly spaced along a row.
Batch noiseAt(const Noise& noise, const Sites& sites) {
  return noise(sites.positionMm, sites.rowStepMm);
}

/// Normalises (east, north) and stores it as element `i` of `out`.
void storeNormalized(float east, float north, Batch2& out, int i) {
  const float x = east + 1e-12F;  // The bias gives a zero vector an arbitrary direction.
  const float length = std::sqrt(x * x + north * north);
  out[0][i] = x / length;
  out[1][i] = north / length;
}

/// Returns the signed seam distance above which the cloth is woven along x. Elsewhere it is woven
/// along y. On a ball, each panel's weave therefore points at the other panel and has no pole. On a
/// model, the weave is always along y. This is a threshold and not an axis index, because loops
/// that compare values vectorise and loops that index by axis do not.
float weaveThresholdMm(const Structure& s) {
  return s.model ? std::numeric_limits<float>::infinity() : 0;
}

/// The height of the seam's cross-section: a bell curve that is nearly flat beyond `extentMm`.
/// A negative height makes a groove, and a positive height makes a raised bead.
struct SeamProfile {
  explicit SeamProfile(const SeamConfig& seam)
      : heightMm(static_cast<float>(seam.heightMm)),
        extentMm(static_cast<float>(seam.heightMm < 0 ? seam.widthMm / 2 + seam.shoulderMm
                                                      : seam.widthMm)) {}

  [[nodiscard]] float operator()(float distanceMm) const {
    // Where the curve reaches zero, as a multiple of extentMm. Measured on a scanned ball.
    constexpr float kSupportRadius = 1.38F;
    return heightMm *
           square(square(square(clamp01(1 - square(distanceMm / (kSupportRadius * extentMm))))));
  }

  float heightMm;
  float extentMm;
};

}  // namespace

// Each noise field is a list of {cell size in mm, standard deviation}.
StructureModel::StructureModel(const Config& config, const Surface& surface, const Artwork& artwork,
                               double texelMm)
    : config_(config),
      surface_(surface),
      artwork_(artwork),
      space_{config.seed, surface.facts.periodMm, texelMm},
      variation_(config.seed),
      putty_(config.seam, space_),
      tufts_(space_),
      lip_(space_, Stream::lip, {{7, 0.7}, {2.6, 0.7}}),
      lumps_(space_, Stream::lumps, {{26, 0.04}, {12, 0.05}, {6, 0.052}, {3, 0.028}}),
      grain_(space_, Stream::density,
             {{config.felt.grainMm * 0.9, 0.8}, {config.felt.grainMm * 0.4, 0.55}}),
      mottle_(space_, Stream::mottle, {{kMottleMm, 0.7}, {8, 0.45}, {3.3, 0.25}}),
      rubbed_(space_, Stream::rubbed, {{20, 0.75}, {7, 0.5}}),
      grime_(space_, Stream::dirt, {{30, 0.85}, {11, 0.42}, {4, 0.22}}),
      scuffs_(space_, Stream::scuffs, {{3.2, 0.8}}),
      specks_(space_, Stream::specks, {{0.6, 0.8}}),
      puckers_(space_, Stream::puckers, {{3, 1}}),
      water_(space_, Stream::water, {{18, 0.8}}),
      lay_{layNoise(space_, Stream::layX), layNoise(space_, Stream::layY),
           layNoise(space_, Stream::layZ)},
      bleed_{bleedNoise(space_, Stream::inkX), bleedNoise(space_, Stream::inkY)} {}

void StructureModel::evaluate(const Sites& sites, OptionalFields wanted, Structure& s) const {
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
  withWidestVectors([&] {
    s.model = surface_.modelAppearance(sites, space_.texelMm);
    findSeam(sites, s);
    const Batch grain = computeHeight(sites, wanted.slope, s);
    computeNap(sites, grain, s);
    computeFinishMasks(sites, s);
    if (wanted.lay) computeLay(sites, s);
  });
  // A model's bare parts are treated as putty that has no felt, and takes no wear, dirt or water.
  constexpr float kNeverWetted = -10;  // The lowest value that the water mask can store.
  for (int i = 0; i < kBatch && s.model; ++i) {
    const float felted = 1 - s.model->bare[i];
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
    for (int i = 0; i < kBatch && s.model; ++i)
      color[c][i] += (1 - color[3][i]) * s.model->dye[c][i];  // The model's own colour.
    for (int i = 0; i < kBatch; ++i) color[c][i] *= 1 - s.putty.cover[i];
    for (int i = 0; i < kBatch && s.model; ++i)
      color[c][i] += s.model->bare[i] * (c < 3 ? s.model->bareColor[c][i] : 1);
  }
  return color;
}

Ink StructureModel::ink(const Sites& sites) const {
  Batch2 bleedMm{};
  if (artwork_.hasDecals()) bleedMm = {bleed_[0](sites.positionMm), bleed_[1](sites.positionMm)};
  return artwork_.ink(sites, bleedMm, space_.texelMm);
}

/// Sets the distance to the seam, the seam's direction, and the putty.
void StructureModel::findSeam(const Sites& sites, Structure& s) const {
  Batch3 tangent{};
  if (const Seams* seams = surface_.seams()) {
    const Seams::Nearest nearest = seams->find(sites);
    s.seamDistanceMm = nearest.distanceMm;
    tangent = nearest.tangent;
    for (int i = 0; i < kBatch; ++i)
      storeNormalized(dotAt(tangent, sites.east, i), dotAt(tangent, sites.north, i), s.seamTangent,
                      i);
  } else {
    s.seamDistanceMm.fill(kNoSeamMm);
    s.seamTangent[0].fill(1);
    s.seamTangent[1].fill(0);
  }
  s.putty = putty_.evaluate(sites, s.seamDistanceMm, tangent);
}

/// Sets the height and slope, and returns the grain: the bumps, about a millimetre across, in
/// which the fibres are matted together. The larger tufts affect only the nap's thickness.
Batch StructureModel::computeHeight(const Sites& sites, bool needsSlope, Structure& s) const {
  // The height of the grain per unit of noise, as a fraction of its spacing.
  constexpr float kGrainSteepness = 0.008F;
  constexpr float kPuckerMm = 0.22F;  // The height of the wrinkles beside a sewn seam.
  constexpr Ramp kPuckersFadeMm = {0.3F, 3};
  const auto lumpiness = static_cast<float>(config_.felt.lumps);
  const float grainHeightMm =
      kGrainSteepness * static_cast<float>(config_.felt.grainMm) * kGrainFadesIn(lumpiness);
  const float grainScale = variation_.grainScale * static_cast<float>(config_.felt.grain);
  const float puckerMm = config_.seam.style == SeamStyle::sewn ? kPuckerMm : 0;
  const float thresholdMm = weaveThresholdMm(s);
  // Returns the height of the lumps, grain and puckers, and outputs the grain.
  const auto lumpsAt = [&](const Batch3& pointsMm, Batch& grain) {
    Batch sum = lumps_(pointsMm, sites.rowStepMm);
    Batch3 woven = pointsMm;
    // Stretch the grain into rows along the weave, except on a swatch, which would no longer
    // repeat.
    const float frequency = space_.periodMm == 0 ? variation_.grainFrequency : 1;
    for (int i = 0; i < kBatch; ++i) {
      // GCC vectorises this arithmetic, but not the equivalent conditional multiplications.
      const float alongX = s.seamDistanceMm[i] > thresholdMm ? 1 : 0;
      woven[0][i] *= alongX * frequency + (1 - alongX);
      woven[1][i] *= (1 - alongX) * frequency + alongX;
    }
    grain = grain_(woven);
    const Batch puckers = puckerMm > 0 ? puckers_(pointsMm) : Batch{};
    for (int i = 0; i < kBatch; ++i) {
      grain[i] *= grainScale;
      sum[i] = lumpiness * sum[i] + grainHeightMm * grain[i] * (1 - s.putty.cover[i]) +
               puckerMm * puckers[i] * (1 - kPuckersFadeMm(s.putty.edgeMm[i]));
    }
    return sum;
  };
  Batch grain;
  Batch offsetGrain;
  const Batch lumps = lumpsAt(sites.positionMm, grain);
  const SeamProfile profile(config_.seam);
  for (int i = 0; i < kBatch; ++i)
    s.heightMm[i] = profile(s.seamDistanceMm[i]) + s.putty.reliefMm[i] + lumps[i];
  if (!needsSlope) {
    s.slope = {};
    return grain;
  }
  Batch handedness;
  for (int i = 0; i < kBatch; ++i) handedness[i] = sites.handednessAt(i);
  for (int axis = 0; axis < 2; ++axis) {
    const Batch offsetLumps = lumpsAt(
        shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm), offsetGrain);
    // The seam distance increases toward the left of the tangent, which is (-north, east).
    const float sign = axis == 0 ? -1 : 1;
    for (int i = 0; i < kBatch; ++i) {
      const float left = sign * s.seamTangent[1 - axis][i] * handedness[i];
      const float distanceMm = s.seamDistanceMm[i];
      // This is the slope of the seam's cross-section.
      const float wall = (profile(distanceMm + kSlopeStepMm) - profile(distanceMm - kSlopeStepMm)) /
                         (2 * kSlopeStepMm);
      s.slope[axis][i] =
          wall * left + s.putty.slope[axis][i] + (offsetLumps[i] - lumps[i]) / kSlopeStepMm;
    }
  }
  return grain;
}

/// Sets the nap's density and thickness. Both follow `clump`, a weighted sum of three noise fields.
void StructureModel::computeNap(const Sites& sites, const Batch& grain, Structure& s) const {
  constexpr float kWispWeight = 0.25F;
  constexpr float kTuftWeight = 0.32F;
  constexpr float kGrainWeight = 0.9F;
  constexpr float kMeanTufting = 0.85F;  // The strength of the clumps on average felt.
  // Shaggy patches are clumpier, and matted patches are more even.
  constexpr float kTuftingPerShag = 0.4F;
  constexpr float kMinTufting = 0.35F;
  constexpr float kMaxTufting = 1.25F;
  constexpr float kMaxClump = 5;  // Clumps saturate at this strength, so that no gap is bare.
  constexpr float kDensityPerClump = 0.055F;  // The change in density per unit of `clump`.
  constexpr float kHeightPerClump = 0.1F;     // The same for the relative thickness.
  // These constants shape the felt's cut edge, whose lip stands up and overhangs in places.
  constexpr Ramp kDensityRampMm = {-0.35F, 0.35F};  // The density rises from 0 to full.
  constexpr float kOverhangMm = 0.08F;              // The overhang per unit of clump or lip noise.
  // The thickness changes from the lip's to the full nap's.
  constexpr Ramp kThicknessRampMm = {-0.4F, 1.8F};
  // Maps the lip noise to the lip's thickness, as a fraction of the full nap's.
  constexpr Ramp kLipThickness = {-2.7F, 2.7F};
  const Batch lip = noiseAt(lip_, sites);
  const Batch densityScale = artwork_.densityScale(sites, space_.texelMm);
  const Batch heightScale = artwork_.heightScale(sites, space_.texelMm);
  // The key felt.mottle scales the clumps as well as the patches of colour.
  const auto mottle = static_cast<float>(config_.felt.mottle);
  const float grainWeight = kGrainWeight * kGrainFadesIn(mottle);
  const float wispWeight = kWispWeight * patchStrength(space_, kWispMm);
  const float tuftWeight = kTuftWeight * patchStrength(space_, kTuftMm);
  s.wisps = noiseAt(tufts_.wisps, sites);
  s.tufts = noiseAt(tufts_.tufts, sites);
  s.shag = noiseAt(tufts_.shag, sites);
  for (int i = 0; i < kBatch; ++i) {
    const float tufting =
        std::min(std::max(kMeanTufting + kTuftingPerShag * s.shag[i], kMinTufting), kMaxTufting);
    const float noise = mottle * tufting * (wispWeight * s.wisps[i] + tuftWeight * s.tufts[i]) +
                        grainWeight * grain[i];
    const float clump = noise / std::sqrt(1 + square(noise / kMaxClump));
    const float edgeMm = s.putty.edgeMm[i];
    s.hollow[i] = -clump * (1 - s.putty.cover[i]);
    s.density[i] = clamp01(0.5F + kDensityPerClump * clump) * densityScale[i] *
                   kDensityRampMm(edgeMm + kOverhangMm * (std::max(lip[i], 0.0F) - s.hollow[i]));
    s.napScale[i] = mix(kLipThickness(lip[i]), 1.0F, kThicknessRampMm(edgeMm)) * heightScale[i] *
                    (1 + kHeightPerClump * clump);
  }
}

/// Sets the lay: the direction in which the panel was brushed, perturbed by noise, and bent to
/// follow the seam nearby.
void StructureModel::computeLay(const Sites& sites, Structure& s) const {
  // The weight of the brushing direction, relative to the noise.
  constexpr float kBrushWeight = 2.6F;
  // The weight of the procedural lay, relative to a model's own lay.
  constexpr float kProceduralWeight = 0.3F;
  const Batch3 flow = {noiseAt(lay_[0], sites), noiseAt(lay_[1], sites), noiseAt(lay_[2], sites)};
  const auto [cos, sin] = variation_.brushRotation;
  // Within this distance of the putty, the lay turns to run parallel to the seam.
  const auto followMm = static_cast<float>(config_.seam.followMm);
  const float thresholdMm = weaveThresholdMm(s);
  const auto alongWeave = [&](const Batch3& directions, int i) {
    const float x = directions[0][i];
    const float y = directions[1][i];
    return s.seamDistanceMm[i] > thresholdMm ? x : y;
  };
  for (int i = 0; i < kBatch; ++i) {
    const float east = kBrushWeight * alongWeave(sites.east, i);
    const float north = kBrushWeight * alongWeave(sites.north, i);
    storeNormalized(dotAt(flow, sites.east, i) + cos * east - sin * north,
                    dotAt(flow, sites.north, i) + sin * east + cos * north, s.lay, i);
  }
  for (int i = 0; i < kBatch && s.model; ++i) {
    storeNormalized(s.model->lay[0][i] + kProceduralWeight * s.lay[0][i],
                    s.model->lay[1][i] + kProceduralWeight * s.lay[1][i], s.lay, i);
  }
  for (int i = 0; i < kBatch; ++i) {
    const float seamWeight = 1 - smoothstep(0.0F, followMm, s.putty.edgeMm[i]);
    storeNormalized(mix(s.lay[0][i], s.seamTangent[0][i], seamWeight),
                    mix(s.lay[1][i], s.seamTangent[1][i], seamWeight), s.lay, i);
  }
}

/// Sets the four finish masks. The tops of tufts are rubbed and soiled first, while the gaps
/// between tufts take more dye and water. The seam's groove is sheltered from rubbing, and holds
/// dirt.
void StructureModel::computeFinishMasks(const Sites& sites, Structure& s) const {
  constexpr float kDyePerMottle = 0.055F;
  // A gap is where `s.hollow` is positive, between clumps. This is the dye per unit of that.
  constexpr float kDyeInGaps = 0.065F;
  // Wool and nylon take the dye differently, so the hue also varies from one speck to the next.
  constexpr float kDyePerSpeck = 0.11F;
  // The dye added where the putty, applied as glue, has yellowed the felt beside the seam.
  constexpr float kGlueStain = 0.6F;
  constexpr Ramp kStainFadesMm = {0, 2};
  constexpr Ramp kExposedMm = {0, 5};       // The exposure to wear, which is lowest at the seam.
  constexpr float kRubbedInShelter = 0.6F;  // The exposure at the seam, where open felt has 1.
  constexpr float kRubbingSpread = 0.36F;   // The change in exposure per unit of its noise.
  constexpr float kRubbedOnTops = 0.13F;    // The extra exposure on a clump, per unit of -hollow.
  // Each kSoil constant is the full contribution of one source to the dirt mask. The ramp after a
  // constant gives the noise values over which that source appears.
  constexpr float kSoilEverywhere = 0.2F;
  constexpr float kSoilInGroove = 0.45F;
  constexpr float kSoilInPatches = 1.1F;
  constexpr Ramp kPatches = {-1.1F, 2.2F};
  constexpr float kSoilInScuffs = 1.2F;
  constexpr Ramp kScuffs = {1.6F, 5.6F};
  constexpr float kSoilInSpecks = 5;
  constexpr Ramp kSpecks = {2.9F, 3.9F};
  constexpr float kSpecksInScuffs = 0.4F;  // Specks cluster around scuffs.
  constexpr float kWaterInGaps = 0.6F;
  const Batch rubbed = noiseAt(rubbed_, sites);
  const Batch grime = noiseAt(grime_, sites);
  const Batch scuffs = noiseAt(scuffs_, sites);
  const Batch specks = specks_(sites.positionMm);
  const Batch water = noiseAt(water_, sites);
  const auto mottle = static_cast<float>(config_.felt.mottle);
  // The marks here are baked smudges (scuffs) and specks, and not a game's run-time marks. Setting
  // either loft.lint or felt.mottle to 0 removes them.
  const float markStrength = clamp01(std::min(static_cast<float>(config_.loft.lint), mottle));
  const float dyePerMottle = kDyePerMottle * mottle * patchStrength(space_, kMottleMm);
  s.mottle = noiseAt(mottle_, sites);
  for (int i = 0; i < kBatch; ++i) {
    const float putty = s.putty.cover[i];
    const float exposed = kExposedMm(s.putty.edgeMm[i]);
    const float marks =
        kSoilInScuffs * kScuffs(scuffs[i] + grime[i] - s.hollow[i]) +
        kSoilInSpecks * kSpecks(specks[i] + kSpecksInScuffs * (scuffs[i] + grime[i]));
    const float soiled = kSoilEverywhere + kSoilInGroove * (1 - exposed) +
                         kSoilInPatches * kPatches(grime[i]) + markStrength * marks;
    const float stain =
        (1 - kStainFadesMm(s.putty.edgeMm[i])) * clamp01(0.3F + grime[i] + scuffs[i] / 2);
    s.dye[i] =
        dyePerMottle * s.mottle[i] + kDyeInGaps * s.hollow[i] +
        mix(kGlueStain * stain + kDyePerSpeck * markStrength * specks[i], s.putty.dye[i], putty);
    s.rubbed[i] = mix(kRubbedInShelter, 1.0F, exposed) * (1 - putty) *
                  std::max(1 + kRubbingSpread * rubbed[i] - kRubbedOnTops * s.hollow[i], 0.0F);
    s.soiled[i] = mix(soiled, kSoilEverywhere + s.putty.soiled[i], putty);
    s.wetted[i] = water[i] + kWaterInGaps * s.hollow[i];
  }
}

}  // namespace feltbake
