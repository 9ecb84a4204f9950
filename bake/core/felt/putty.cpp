// Models the edges and the surface detail of the seam's putty.
//
// The putty is applied as a rubber glue, so "glue" means the same material. The parting plane is
// where the two halves of the ball's mould meet, which leaves a ridge across the putty. A Ramp is a
// smoothstep between its two values. `picked` is the subset of a batch's points to evaluate.
// `variation_` holds the random factors that the seed chooses once for the whole ball.
#include "felt/putty.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"
#include "surface/sites.hpp"

namespace feltbake {
namespace {

// Sizes were measured on photographs of real balls. Frequencies and strengths were tuned by eye.
constexpr float kBulgeMm = 0.3F;       // How far the putty bulges into the felt.
constexpr float kIntrusionMm = 0.25F;  // How far the felt intrudes into the putty.
// The ridge's flank, by distance from the parting plane.
constexpr Ramp kRidgeSideMm = {0.45F, 0.8F};
constexpr float kRidgeHeightMm = 0.17F;
constexpr float kRidgeSpillMm = 0.35F;  // How much the putty widens at the ridge.
constexpr Ramp kNicks = {2.5F, 3.5F};   // The noise values at which a nick (a small dent) forms.
constexpr float kNickMm = 0.09F;        // The depth of a nick.
/// The glue is applied in several runs, which join where a noise field crosses zero. That noise is
/// scaled so that its value approximates the distance to the join in millimetres.
constexpr double kJoinsApartMm = 55;
// The slope at a zero crossing, in standard deviations per cell.
constexpr double kSlopeOfNoise = 2.6;
// The side of the dent at a join, by distance from the join.
constexpr Ramp kJoinSideMm = {-0.1F, 0.8F};
/// Beyond this distance from the putty, the irregularity of its edges does not affect the felt.
constexpr float kInfluenceMm = 5;

/// Returns the ridge's profile, from 0 to 1, at a signed distance from the mould's parting plane.
float ridgeAt(float partingDistanceMm) {
  return 1 - kRidgeSideMm(std::abs(partingDistanceMm));
}

}  // namespace

// Each noise field is a list of {cell size in mm, standard deviation}.
PuttyModel::PuttyModel(const SeamConfig& seam, const NoiseSpace& space)
    : seam_(seam),
      texelMm_(static_cast<float>(space.texelMm)),
      variation_(space.seed),
      edges_{{{{space, Stream::bulges, {{4.5, 0.9}, {1.7, 0.25}}},
               {space, Stream::ragged, {{1.5, 0.3}, {0.45, 0.45}}}},
              {{space, Stream::farBulges, {{4.5, 0.9}, {1.7, 0.25}}},
               {space, Stream::farRagged, {{1.5, 0.3}, {0.45, 0.45}}}}}},
      wander_(space, Stream::wander, {{36, 0.95}, {17, 0.95}, {3.6, 0.3}}),
      // The swell is the gentle undulation of the putty's surface, in millimetres.
      swell_(space, Stream::swell, {{3.4, 0.02}, {1.1, 0.004}}),
      pores_(space, Stream::pores, {{0.42, 0.6}, {0.22, 0.8}}),
      grime_(space, Stream::grime, {{30, 0.9}, {7, 0.6}, {0.3, 1}}),
      nicks_(space, Stream::nicks, {{1.3, 0.9}, {0.45, 0.35}}),
      joins_(space, Stream::joins, {{kJoinsApartMm, kJoinsApartMm / kSlopeOfNoise}, {0.7, 0.2}}) {}

Batch PuttyModel::edgeOffsetMm(const Edge& edge, const Batch3& pointsMm,
                               const BatchSubset& picked) const {
  constexpr Ramp kBulges = {0.8F, 2.0F};  // The noise values at which the putty bulges out.
  constexpr Ramp kIntrusions = {1.0F,
                                2.2F};  // The negated noise values at which the felt intrudes.
  // The edges of two runs of glue are offset at their join. The offset appears abruptly, over
  // kJoinStepRampMm, and then evens out gradually, over kJoinBlendRampMm.
  constexpr float kJoinStepMm = 0.7F;
  constexpr Ramp kJoinStepRampMm = {-0.2F, 0.2F};
  constexpr Ramp kJoinBlendRampMm = {-3.5F, 3.5F};
  constexpr float kDefaultWander = 0.08F;  // The default of seam.wander.
  constexpr float kMaxBulging = 1.3F;      // The maximum factor on the size of the bulges.
  // The minimum width, as a fraction of the nominal width.
  constexpr float kMinWidthFraction = 0.3F;
  constexpr float kRaggedPerWander = 0.5F;  // The edge is more ragged where the seam is wider.
  const Batch wander = wander_(pointsMm, picked);
  const Batch bulges = edge.bulges(pointsMm, picked);
  const Batch ragged = edge.ragged(pointsMm, picked);
  const Batch joinMm = joins_(pointsMm, picked);
  const auto halfWidthMm = static_cast<float>(seam_.widthMm / 2);
  const auto wanderFraction = static_cast<float>(seam_.wander);
  const auto raggedMm = variation_.raggedScale * static_cast<float>(seam_.raggedMm);
  // Bulges scale with seam.wander, so that a value of 0 removes them too.
  const float bulging =
      std::min(wanderFraction / kDefaultWander, kMaxBulging) * std::min(halfWidthMm, 1.0F);
  Batch offsetsMm;
  for (int i = 0; i < kBatch; ++i) {
    const float stepMm = kJoinStepMm * (kJoinStepRampMm(joinMm[i]) - kJoinBlendRampMm(joinMm[i]));
    const float bulgeMm =
        kBulgeMm * kBulges(bulges[i]) - kIntrusionMm * kIntrusions(-bulges[i]) + stepMm * bulges[i];
    offsetsMm[i] = std::max(halfWidthMm * (1 + wanderFraction * wander[i]) + bulging * bulgeMm,
                            kMinWidthFraction * halfWidthMm) +
                   raggedMm * ragged[i] * (1 + kRaggedPerWander * wander[i]);
  }
  return offsetsMm;
}

Batch PuttyModel::partingDistanceMm(const Batch3& pointsMm) const {
  Batch distancesMm;
  for (int i = 0; i < kBatch; ++i) {
    distancesMm[i] = pointsMm[0][i] * variation_.mouldAxis[0] +
                     pointsMm[1][i] * variation_.mouldAxis[1] +
                     pointsMm[2][i] * variation_.mouldAxis[2];
  }
  return distancesMm;
}

Batch PuttyModel::joinDepth(const Batch3& pointsMm, const BatchSubset& picked,
                            const Batch3& tangent) const {
  // The noise's slope along the seam is about 1 at a join that crosses it at a right angle. A join
  // that ran along the seam would look like a long scar, so it leaves no dent.
  constexpr Ramp kCrossingSlope = {0.6F, 0.9F};
  constexpr float kStepMm = 3;  // A shorter step would measure the join's ragged edge instead.
  const Batch behind = joins_(shifted(pointsMm, tangent, -kStepMm / 2), picked);
  Batch depth = joins_(shifted(pointsMm, tangent, kStepMm / 2), picked);
  for (int i = 0; i < kBatch; ++i)
    depth[i] = kCrossingSlope(std::abs(depth[i] - behind[i]) / kStepMm);
  return depth;
}

Batch PuttyModel::reliefMm(const Batch3& pointsMm, const BatchSubset& picked, const Batch& ridge,
                           const Batch& join) const {
  // The swell (the surface's undulation) shifts the ridge sideways by this multiple of its height.
  constexpr float kShiftPerSwell = 5;
  // The ridge's relative gain in height per millimetre of swell.
  constexpr float kHeightPerSwellMm = 10;
  // `relief` starts as the swell alone. The loop adds the ridge, and subtracts nicks and joins.
  Batch relief = swell_(pointsMm, picked);
  const Batch nicks = nicks_(pointsMm, picked);
  const Batch joinMm = joins_(pointsMm, picked);
  const Batch parting = partingDistanceMm(pointsMm);
  for (int i = 0; i < kBatch; ++i)
    relief[i] +=
        kRidgeHeightMm * ridge[i] * ridgeAt(parting[i] + kShiftPerSwell * relief[i]) *
            (1 + kHeightPerSwellMm * relief[i]) -
        kNickMm * std::max(kNicks(nicks[i]), join[i] * (1 - kJoinSideMm(std::abs(joinMm[i]))));
  return relief;
}

Putty PuttyModel::evaluate(const Sites& sites, const Batch& distanceMm,
                           const Batch3& tangent) const {
  // The sine of the angle between the parting line and the seam at which a ridge appears.
  constexpr Ramp kCrossesSeam = {0.3F, 0.5F};
  constexpr float kSoftTexels = 1.5F;  // The width of the putty's antialiased edge, in texels.
  constexpr float kMinSoftMm = 0.24F;  // The minimum width of that edge.
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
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
      // A sewn seam has no putty. The edge distance is scaled so that the felt slopes down to the
      // stitching over the seam's width. Its offset keeps the felt dense in the crease.
      constexpr float kCreaseEdgeMm = 0.15F;
      for (int i = 0; i < kBatch; ++i)
        putty.edgeMm[i] = kCreaseEdgeMm + std::abs(distanceMm[i]) / halfWidthMm;
      return putty;
    }
    if (nearCount == 0) return putty;

    // These are the distances from the centreline to the left (0) and right (1) edges.
    std::array<Batch, 2> offsetsMm;
    for (const int side : {0, 1}) {
      const BatchSubset beside(
          [&](int i) { return putty.edgeMm[i] <= nearMm && (distanceMm[i] > 0) == (side == 0); });
      offsetsMm[side] =
          beside.count > 0 ? edgeOffsetMm(edges_[side], sites.positionMm, beside) : Batch{};
    }
    const Batch parting = partingDistanceMm(sites.positionMm);
    // Where the parting line runs along the seam, the felt covers it, so there is no ridge.
    // The plane's normal is dotted with a direction here, which gives the sine of their angle. The
    // loop turns that into a factor on the ridge's height.
    Batch ridge = partingDistanceMm(tangent);
    for (float& value : ridge)
      value =
          variation_.ridgeScale * static_cast<float>(seam_.ridge) * kCrossesSeam(std::abs(value));
    const float softMm = std::max(kSoftTexels * texelMm_, kMinSoftMm);
    for (int i = 0; i < kBatch; ++i) {
      putty.ridge[i] = ridgeAt(parting[i]) * std::min(ridge[i], 1.0F);
      const float influence =
          1 - smoothstep(0.5F, 1.0F, putty.edgeMm[i] / (kInfluenceMm + halfWidthMm));
      const float irregularOffsetMm =
          (distanceMm[i] > 0 ? offsetsMm[0][i] : offsetsMm[1][i]) + kRidgeSpillMm * putty.ridge[i];
      const float offsetMm = mix(halfWidthMm, irregularOffsetMm, influence);
      putty.edgeMm[i] = std::abs(distanceMm[i]) - offsetMm;
      // Subtract the part beyond the opposite edge, which matters if a texel is wider than the
      // seam.
      putty.cover[i] = clamp01(clamp01(0.5F - putty.edgeMm[i] / softMm) -
                               clamp01(0.5F - (putty.edgeMm[i] + 2 * offsetMm) / softMm));
    }
    const BatchSubset covered([&](int i) { return putty.cover[i] > 0; });
    if (covered.count > 0) addSurfaceDetail(sites, covered, tangent, ridge, putty);
    return putty;
  });
}

void PuttyModel::addSurfaceDetail(const Sites& sites, const BatchSubset& picked,
                                  const Batch3& tangent, const Batch& ridge, Putty& putty) const {
  // Pores form at the peaks of a noise field. They are more common on some balls and on the ridge.
  constexpr Ramp kPores = {1.7F, 3.2F};
  constexpr float kPoresOnRidge = 2.4F;  // The offset to the pore noise on the ridge's crest.
  // Putty holds no real dye. Its dye mask only deepens its colour, and a pore adds this much.
  constexpr float kDyePerPore = 2.6F;
  // Dirt stays where nothing rubs it off: under the felt's edge, beside the ridge, and in dips.
  constexpr Ramp kUnderFeltMm = {-0.6F, 0};
  // The shelter on the ridge's flanks, as a factor on ridge * (1 - ridge).
  constexpr float kBesideRidge = 12;
  constexpr float kGrimeInNicks = 22;   // The grime per millimetre of a nick's depth.
  constexpr float kGrimePerDipMm = 14;  // The offset to the grime noise per mm of a dip's depth.
  constexpr Ramp kGrimePatches = {-3.5F, 5.0F};
  constexpr float kGrimeInTheOpen = 2.2F;  // The strength of a grime patch on exposed putty.
  constexpr float kGrimeInShelter = 3.0F;  // The extra strength per unit of shelter.
  const Batch join = joinDepth(sites.positionMm, picked, tangent);
  const Batch relief = reliefMm(sites.positionMm, picked, ridge, join);
  const Batch pores = pores_(sites.positionMm, picked);
  const Batch grime = grime_(sites.positionMm, picked);
  const float grimeScale = variation_.grimeScale * static_cast<float>(seam_.grime);
  for (int i = 0; i < kBatch; ++i) {
    const float onRidge = putty.ridge[i];
    const float pore = clamp01(static_cast<float>(seam_.pores) *
                               kPores(pores[i] + variation_.poreBias + kPoresOnRidge * onRidge));
    const float sheltered = kUnderFeltMm(putty.edgeMm[i]) + kBesideRidge * onRidge * (1 - onRidge);
    putty.dye[i] = variation_.puttyDye + kDyePerPore * pore;
    const float nicked = kGrimeInNicks * std::max(-relief[i] - kNickMm / 2, 0.0F);
    putty.soiled[i] = static_cast<float>(seam_.grime) * kGrimeInShelter * nicked +
                      grimeScale * (pore + kGrimePatches(grime[i] - kGrimePerDipMm * relief[i]) *
                                               (kGrimeInTheOpen + kGrimeInShelter * sheltered));
    putty.reliefMm[i] = relief[i] * putty.cover[i];
  }
  // Find the relief's slope by forward differences.
  for (int axis = 0; axis < 2; ++axis) {
    // This is the relief one small step to the east or north.
    const Batch beside =
        reliefMm(shifted(sites.positionMm, axis == 0 ? sites.east : sites.north, kSlopeStepMm),
                 picked, ridge, join);
    for (int i = 0; i < kBatch; ++i)
      putty.slope[axis][i] = (beside[i] - relief[i]) / kSlopeStepMm * putty.cover[i];
  }
}

}  // namespace feltbake
