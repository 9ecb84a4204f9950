#include "felt/putty.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"
#include "surface/sites.hpp"

namespace feltbake {
namespace {

// Sizes are read off photographs of real balls; how often and how strongly is chosen by eye.
constexpr float kBulgeMm = 0.62F;
constexpr float kBiteMm = 0.42F;
constexpr Ramp kRidgeSideMm = {0.45F, 0.8F};
constexpr float kRidgeHeightMm = 0.17F;
constexpr float kRidgeSpillMm = 0.35F;
constexpr Ramp kNicks = {2.3F, 3.3F};  // the peaks of their noise
constexpr float kNickMm = 0.14F;
/// One run of glue meets the next where a noise is 0. It is scaled to read as millimetres from
/// there.
constexpr double kJoinsApartMm = 80;
constexpr double kSlopeOfNoise = 2.6;  // in deviations a cell, where it crosses 0
constexpr Ramp kJoinSideMm = {-0.1F, 0.9F};
/// Further than this from the putty, its edges' wandering has no effect on the felt.
constexpr float kInfluenceMm = 5;

float ridgeAt(float partingMm) {
  return 1 - kRidgeSideMm(std::abs(partingMm));
}

}  // namespace

PuttyModel::PuttyModel(const SeamConfig& seam, const NoiseSpace& space)
    : seam_(seam),
      texelMm_(static_cast<float>(space.texelMm)),
      character_(space.seed),
      edges_{{{{space, Stream::wander, {{34, 1.0}, {11, 0.75}, {3.6, 0.4}}},
               {space, Stream::bulges, {{6, 0.95}, {1.7, 0.25}}},
               {space, Stream::ragged, {{1.5, 0.6}, {0.45, 0.6}}}},
              {{space, Stream::farWander, {{34, 1.0}, {11, 0.75}, {3.6, 0.4}}},
               {space, Stream::farBulges, {{6, 0.95}, {1.7, 0.25}}},
               {space, Stream::farRagged, {{1.5, 0.6}, {0.45, 0.6}}}}}},
      swell_(space, Stream::swell, {{3.4, 0.028}, {1.1, 0.009}, {0.35, 0.003}}),
      pores_(space, Stream::pores, {{0.42, 0.6}, {0.22, 0.8}}),
      grime_(space, Stream::grime, {{30, 0.9}, {7, 0.7}, {2, 0.5}, {0.45, 0.75}}),
      nicks_(space, Stream::nicks, {{1.3, 0.9}, {0.45, 0.35}}),
      joins_(space, Stream::joins, {{kJoinsApartMm, kJoinsApartMm / kSlopeOfNoise}, {0.7, 0.2}}) {}

Batch PuttyModel::reachMm(const Edge& edge, const Batch3& pointsMm, const Picked& picked) const {
  constexpr Ramp kBulges = {0.8F, 2.0F};  // of their noise
  constexpr Ramp kBites = {1.0F, 2.2F};
  constexpr float kStepMm = 0.7F;  // the edges of two runs of glue do not meet exactly
  constexpr Ramp kStepsAtMm = {-0.2F, 0.2F};
  constexpr Ramp kEvensOutMm = {-6, 6};
  constexpr float kUsualWander = 0.11F;
  constexpr float kMaxBulging = 1.5F;
  constexpr float kNarrowest = 0.3F;  // of the seam's width
  constexpr float kRaggedPerWander = 0.5F;
  const Batch wander = edge.wander(pointsMm, picked);
  const Batch bulges = edge.bulges(pointsMm, picked);
  const Batch ragged = edge.ragged(pointsMm, picked);
  const Batch joinMm = joins_(pointsMm, picked);
  const auto halfWidthMm = static_cast<float>(seam_.widthMm / 2);
  const auto share = static_cast<float>(seam_.wander);
  const auto raggedMm = character_.ragged * static_cast<float>(seam_.raggedMm);
  // A seam that is asked not to wander does not bulge either.
  const float bulging = std::min(share / kUsualWander, kMaxBulging) * std::min(halfWidthMm, 1.0F);
  Batch reach;
  for (int i = 0; i < kBatch; ++i) {
    const float stepMm = kStepMm * (kStepsAtMm(joinMm[i]) - kEvensOutMm(joinMm[i]));
    const float bulgeMm =
        kBulgeMm * kBulges(bulges[i]) - kBiteMm * kBites(-bulges[i]) + stepMm * bulges[i];
    reach[i] = std::max(halfWidthMm * (1 + share * wander[i]) + bulging * bulgeMm,
                        kNarrowest * halfWidthMm) +
               raggedMm * ragged[i] * (1 + kRaggedPerWander * wander[i]);
  }
  return reach;
}

Batch PuttyModel::partingMm(const Batch3& pointsMm) const {
  Batch away;
  for (int i = 0; i < kBatch; ++i) {
    away[i] = pointsMm[0][i] * character_.mouldAxis[0] + pointsMm[1][i] * character_.mouldAxis[1] +
              pointsMm[2][i] * character_.mouldAxis[2];
  }
  return away;
}

Batch PuttyModel::reliefMm(const Batch3& pointsMm, const Picked& picked, const Batch& ridge) const {
  constexpr float kShiftPerSwell = 5;  // the ridge wavers, and varies in height
  constexpr float kHeightPerSwellMm = 10;
  Batch relief = swell_(pointsMm, picked);
  const Batch nicks = nicks_(pointsMm, picked);
  const Batch joinMm = joins_(pointsMm, picked);
  const Batch parting = partingMm(pointsMm);
  for (int i = 0; i < kBatch; ++i)
    relief[i] += kRidgeHeightMm * ridge[i] * ridgeAt(parting[i] + kShiftPerSwell * relief[i]) *
                     (1 + kHeightPerSwellMm * relief[i]) -
                 kNickMm * std::max(kNicks(nicks[i]), 1 - kJoinSideMm(std::abs(joinMm[i])));
  return relief;
}

Putty PuttyModel::evaluate(const Sites& sites, const Batch& distanceMm,
                           const Batch3& tangent) const {
  constexpr Ramp kCrossesSeam = {0.15F, 0.35F};  // the sine of the parting line's angle to it
  constexpr float kSoftTexels = 1.5F;
  constexpr float kMinSoftMm = 0.24F;
  return withWidestVectors([&] {
    const auto halfWidthMm = static_cast<float>(seam_.widthMm / 2);
    Putty putty;
    const float nearMm = kInfluenceMm + halfWidthMm + texelMm_;
    int nearCount = 0;
    for (int i = 0; i < kBatch; ++i) {
      putty.edgeMm[i] = std::abs(distanceMm[i]) - halfWidthMm;
      nearCount += putty.edgeMm[i] <= nearMm ? 1 : 0;
    }
    if (seam_.style == SeamStyle::sewn) {
      // The felt rolls down to the stitching as it would to putty, over the seam's width.
      for (int i = 0; i < kBatch; ++i) putty.edgeMm[i] = std::abs(distanceMm[i]) / halfWidthMm;
      return putty;
    }
    if (nearCount == 0) return putty;

    std::array<Batch, 2> reach;
    for (const int side : {0, 1}) {
      const Picked beside(
          [&](int i) { return putty.edgeMm[i] <= nearMm && (distanceMm[i] > 0) == (side == 0); });
      reach[side] = beside.count > 0 ? reachMm(edges_[side], sites.positionMm, beside) : Batch{};
    }
    const Batch parting = partingMm(sites.positionMm);
    // Where the parting line runs along the seam, the felt covers it.
    Batch ridge = partingMm(tangent);
    for (float& value : ridge)
      value = character_.ridge * static_cast<float>(seam_.ridge) * kCrossesSeam(std::abs(value));
    const float softMm = std::max(kSoftTexels * texelMm_, kMinSoftMm);
    for (int i = 0; i < kBatch; ++i) {
      putty.ridge[i] = ridgeAt(parting[i]) * std::min(ridge[i], 1.0F);
      const float influence =
          1 - smoothstep(0.5F, 1.0F, putty.edgeMm[i] / (kInfluenceMm + halfWidthMm));
      const float ownMm =
          (distanceMm[i] > 0 ? reach[0][i] : reach[1][i]) + kRidgeSpillMm * putty.ridge[i];
      const float reachesMm = mix(halfWidthMm, ownMm, influence);
      putty.edgeMm[i] = std::abs(distanceMm[i]) - reachesMm;
      // Less what lies past the far edge, for texels wider than the seam.
      putty.cover[i] = clamp01(clamp01(0.5F - putty.edgeMm[i] / softMm) -
                               clamp01(0.5F - (putty.edgeMm[i] + 2 * reachesMm) / softMm));
    }
    const Picked covered([&](int i) { return putty.cover[i] > 0; });
    if (covered.count > 0) mark(sites, covered, ridge, putty);
    return putty;
  });
}

void PuttyModel::mark(const Sites& sites, const Picked& picked, const Batch& ridge,
                      Putty& putty) const {
  // Pores are peaks of their noise, and commoner on some balls and on the ridge.
  constexpr Ramp kPores = {2.0F, 3.4F};
  constexpr float kPoresOnRidge = 2.4F;
  constexpr float kDyePerPore = 2.6F;
  // Dirt stays where nothing rubs it off: under the felt's edge, against the ridge, and in dips.
  constexpr Ramp kUnderFeltMm = {-0.55F, 0};
  constexpr float kBesideRidge = 12;
  constexpr float kGrimeInNicks = 22;  // for each millimetre of their depth
  constexpr float kGrimePerDipMm = 14;
  constexpr Ramp kGrimePatches = {-1.6F, 2.4F};
  constexpr float kGrimeInTheOpen = 1.5F;
  constexpr float kGrimeInShelter = 3;
  const Batch relief = reliefMm(sites.positionMm, picked, ridge);
  const Batch pores = pores_(sites.positionMm, picked);
  const Batch grime = grime_(sites.positionMm, picked);
  const float grimy = character_.grimy * static_cast<float>(seam_.grime);
  for (int i = 0; i < kBatch; ++i) {
    const float onRidge = putty.ridge[i];
    const float pore = clamp01(static_cast<float>(seam_.pores) *
                               kPores(pores[i] + character_.porous + kPoresOnRidge * onRidge));
    const float sheltered = kUnderFeltMm(putty.edgeMm[i]) + kBesideRidge * onRidge * (1 - onRidge);
    putty.dye[i] = character_.tan + kDyePerPore * pore;
    const float nicked = kGrimeInNicks * std::max(-relief[i] - kNickMm / 2, 0.0F);
    putty.soiled[i] = static_cast<float>(seam_.grime) * kGrimeInShelter * nicked +
                      grimy * (pore + kGrimePatches(grime[i] - kGrimePerDipMm * relief[i]) *
                                          (kGrimeInTheOpen + kGrimeInShelter * sheltered));
    putty.reliefMm[i] = relief[i] * putty.cover[i];
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Batch beside =
        reliefMm(shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm),
                 picked, ridge);
    for (int i = 0; i < kBatch; ++i)
      putty.slope[axis][i] = (beside[i] - relief[i]) / kSlopeStepMm * putty.cover[i];
  }
}

}  // namespace feltbake
