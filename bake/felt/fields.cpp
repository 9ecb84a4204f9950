#include "felt/fields.hpp"

#include <cmath>

namespace feltbake {
namespace {

Noise layNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{22, 1}, {7, 0.7}, {2.5, 0.35}}};
}

Noise bleedNoise(const NoiseSpace& space, Stream stream) {
  return {space, stream, {{0.9, 0.035}, {0.25, 0.045}}};
}

Batch3 shifted(const Batch3& points, const Batch3& directions, float distance) {
  Batch3 result;
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < kBatch; ++i) result[c][i] = points[c][i] + directions[c][i] * distance;
  }
  return result;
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
      space_{config.seed, surface.periodMm(), texelMm},
      seams_(surface.seams()),
      wear_(config.wear, space_),
      wander_(space_, Stream::wander, {{17, 0.8}, {5, 0.5}, {1.9, 0.3}}),
      ragged_(space_, Stream::ragged, {{0.8, 0.8}, {0.3, 0.6}}),
      lumps_(space_, Stream::lumps, {{13, 0.06}, {4.5, 0.03}}),
      tufts_(space_, Stream::tufts, {{1.9, 0.018}, {0.95, 0.009}, {0.45, 0.002}}),
      density_(space_, Stream::density, {{8, 0.4}, {4, 0.45}, {2, 0.5}, {1, 0.5}, {0.5, 0.35}}),
      mottle_(space_, Stream::mottle, {{15, 0.55}, {5.5, 0.55}, {2.6, 0.5}, {1.2, 0.35}}),
      hue_(space_, Stream::hue, {{19, 0.8}, {4.2, 0.6}}),
      specks_(space_, Stream::specks, {{0.6, 0.55}, {0.24, 0.85}}),
      water_(space_, Stream::water,
             {{18, config.wetAmount > 0 ? 0.9 : 0}, {4, config.wetAmount > 0 ? 0.4 : 0}}),
      inkWear_(space_, Stream::inkWear, {{7, 0.6}, {1.6, 0.6}, {0.5, 0.5}}),
      lay_{layNoise(space_, Stream::layX), layNoise(space_, Stream::layY),
           layNoise(space_, Stream::layZ)},
      bleed_{bleedNoise(space_, Stream::inkX), bleedNoise(space_, Stream::inkY)} {}

Fields FeltModel::evaluate(const Sites& sites) const {
  Fields fields;
  fields.mottle = mottle_(sites.positionMm);
  fields.hue = hue_(sites.positionMm);
  fields.specks = specks_(sites.positionMm);
  fields.feltColor = artwork_.feltColor(sites, space_.texelMm);
  findSeam(sites, fields);
  fields.wear = wear_.evaluate(sites.positionMm, fields.edgeMm);
  growNap(sites, fields);
  shapeSurface(sites, fields);
  combLay(sites, fields);
  print(sites, fields);
  return fields;
}

void FeltModel::findSeam(const Sites& sites, Fields& f) const {
  if (seams_ == nullptr) {
    f.seamDistanceMm.fill(kNoSeamMm);
    f.edgeMm.fill(kNoSeamMm);
    f.seamTangent[0].fill(1);
    f.seamTangent[1].fill(0);
    f.putty.fill(0);
    return;
  }
  const Seams::Nearest nearest = seams_->find(sites);
  const Batch wander = wander_(sites.positionMm);
  const Batch ragged = ragged_(sites.positionMm);
  const auto halfWidthMm = static_cast<float>(config_.seam.widthMm / 2);
  const auto wanderShare = static_cast<float>(config_.seam.wander);
  const auto raggedMm = static_cast<float>(config_.seam.raggedMm);
  const auto softMm = static_cast<float>(1.5 * space_.texelMm);
  for (int i = 0; i < kBatch; ++i) {
    f.seamDistanceMm[i] = nearest.distanceMm[i];
    storeUnit(dotAt(nearest.tangent, sites.east, i), dotAt(nearest.tangent, sites.north, i),
              f.seamTangent, i);
    const float reachMm =
        halfWidthMm * std::max(1 + wanderShare * wander[i], 0.3F) + raggedMm * ragged[i];
    f.edgeMm[i] = std::abs(f.seamDistanceMm[i]) - reachMm;
    // Less what lies past the far edge, for texels wider than the seam.
    f.putty[i] = clamp01(clamp01(0.5F - f.edgeMm[i] / softMm) -
                         clamp01(0.5F - (f.edgeMm[i] + 2 * reachMm) / softMm));
  }
}

void FeltModel::growNap(const Sites& sites, Fields& f) const {
  const Batch noise = density_(sites.positionMm);
  const Batch water = water_(sites.positionMm);
  const Batch densityScale = artwork_.densityScale(sites, space_.texelMm);
  const Batch heightScale = artwork_.heightScale(sites, space_.texelMm);
  const auto mottle = static_cast<float>(config_.felt.mottle);
  const auto wet = static_cast<float>(config_.wetAmount);
  const float tallest = tallestNapScale(config_);
  for (int i = 0; i < kBatch; ++i) {
    f.water[i] = clamp01(wet * (1.1F + 0.7F * (1 - wet) * water[i] + 0.12F * water[i]));
    // Wet and loosened fibres both gather into tufts.
    const float clumps = noise[i] * (mottle + 0.45F * f.water[i] + 0.15F * f.wear.fluff[i]);
    const float thinned = (1 - 0.85F * f.wear.bald[i]) * densityScale[i];
    f.density[i] =
        clamp01(0.5F + 0.085F * clumps) * thinned * smoothstep(-0.4F, 0.25F, f.edgeMm[i]);
    const float pressed =
        mix(0.45F, 1.0F, smoothstep(-0.4F, 1.3F, f.edgeMm[i])) * (1 - 0.45F * f.water[i]);
    const float grown =
        (1 + 0.13F * clumps + kFluffGrowth * f.wear.fluff[i]) * (1 - 0.6F * f.wear.bald[i]);
    f.napScale[i] = std::clamp(grown * pressed * heightScale[i], 0.06F, tallest);
  }
}

void FeltModel::shapeSurface(const Sites& sites, Fields& f) const {
  constexpr float kStepMm = 0.02F;
  constexpr float kFilletSlope = 0.2F;
  const float isGroove = config_.seam.heightMm < 0 ? 1 : 0;
  const std::array<Batch3, 2> beside = {shifted(sites.positionMm, sites.east, kStepMm),
                                        shifted(sites.positionMm, sites.north, kStepMm)};
  const Batch lumps = lumps_(sites.positionMm);
  const Batch tufts = tufts_(sites.positionMm);
  const SeamProfile profile(config_.seam);
  const auto amount = static_cast<float>(config_.felt.lumps);
  Batch lumpScale;
  Batch tuftScale;
  for (int i = 0; i < kBatch; ++i) {
    lumpScale[i] = amount * (1 + 1.7F * f.wear.fluff[i]);
    tuftScale[i] =
        amount * (1 + 0.35F * f.wear.fluff[i] + 0.6F * f.water[i]) * (1 - 0.7F * f.putty[i]);
    f.heightMm[i] = profile(f.seamDistanceMm[i]) + lumps[i] * lumpScale[i] +
                    tufts[i] * tuftScale[i] - 0.25F * f.wear.bald[i];
    f.hollow[i] = -tufts[i] * tuftScale[i] / 0.05F;
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Batch lumpsBeside = lumps_(beside[axis]);
    const Batch tuftsBeside = tufts_(beside[axis]);
    for (int i = 0; i < kBatch; ++i) {
      // Distance grows toward the tangent's left.
      const float left = axis == 0 ? -f.seamTangent[1][i] : f.seamTangent[0][i];
      const float distanceMm = f.seamDistanceMm[i];
      const float rise =
          (profile(distanceMm + kStepMm) - profile(distanceMm - kStepMm)) / 2 * left +
          (lumpsBeside[i] - lumps[i]) * lumpScale[i] + (tuftsBeside[i] - tufts[i]) * tuftScale[i];
      // The putty curves up to meet the felt's cut edge.
      const float fillet = kFilletSlope * smoothstep(-0.75F, -0.05F, f.edgeMm[i]) * f.putty[i];
      f.slope[axis][i] = rise / kStepMm + std::copysign(fillet, distanceMm) * left * isGroove;
    }
  }
}

void FeltModel::combLay(const Sites& sites, Fields& f) const {
  const Batch3 flow = {lay_[0](sites.positionMm), lay_[1](sites.positionMm),
                       lay_[2](sites.positionMm)};
  const auto followMm = static_cast<float>(config_.seam.followMm);
  for (int i = 0; i < kBatch; ++i) {
    storeUnit(dotAt(flow, sites.east, i), dotAt(flow, sites.north, i), f.lay, i);
    const float follows = 1 - smoothstep(0.0F, followMm, f.edgeMm[i]);
    storeUnit(mix(f.lay[0][i], f.seamTangent[0][i], follows),
              mix(f.lay[1][i], f.seamTangent[1][i], follows), f.lay, i);
  }
}

void FeltModel::print(const Sites& sites, Fields& f) const {
  Batch2 bleedMm{};
  Batch strength{};
  if (artwork_.hasDecals()) {
    bleedMm = {bleed_[0](sites.positionMm), bleed_[1](sites.positionMm)};
    strength = inkWear_(sites.positionMm);
    const auto wear = static_cast<float>(config_.wear.amount);
    for (int i = 0; i < kBatch; ++i) {
      const float rubbedOff =
          smoothstep(-0.6F, 0.6F, strength[i] - mix(4.5F, -1.2F, std::sqrt(wear)));
      strength[i] = (1 - 0.92F * rubbedOff) * (1 - f.putty[i]);
    }
  }
  f.ink = artwork_.ink(sites, bleedMm, strength, space_.texelMm);
}

}  // namespace feltbake
