#include "felt/material.hpp"

#include "felt/fields.hpp"
#include "felt/nap_strands.hpp"
#include "seam/curve.hpp"

namespace feltbake {
namespace {

/// Share of the light that the Charlie lobe with Ashikhmin's visibility reflects, seen at `NoV`.
double sheenAlbedo(double NoV, double roughness) {
  constexpr int kSteps = 32;
  const double power = 1 / square(roughness);
  const double sinV = std::sqrt(1 - NoV * NoV);
  double sum = 0;
  for (int ring = 0; ring < kSteps; ++ring) {
    const double NoL = (ring + 0.5) / kSteps;
    for (int step = 0; step < kSteps; ++step) {
      const double VoL = NoV * NoL + sinV * std::sqrt(1 - NoL * NoL) *
                                         portable::sinCos(kPi * (step + 0.5) / kSteps).cos;
      const double sinHSquared = 1 - square(NoV + NoL) / (2 + 2 * VoL);
      const double D = (2 + power) * portable::pow(sinHSquared, power / 2) / (2 * kPi);
      sum += D / (4 * (NoL + NoV - NoL * NoV)) * NoL;
    }
  }
  return sum * 2 * kPi / (kSteps * kSteps);
}

}  // namespace

Material materialOf(const Config& config) {
  const auto single = [](double value) { return static_cast<float>(value); };
  const FeltConfig& felt = config.felt;
  const bool isCones = config.nap.style == "cones";
  const double wet = config.wetAmount;
  Material m;
  m.radiusMm = single(config.ballRadiusMm);
  m.mapSizeMm = {single(2 * kPi * config.ballRadiusMm), single(kPi * config.ballRadiusMm)};
  if (config.mapping == "tile") m.mapSizeMm.fill(single(config.tileSizeMm));
  const auto turn = portable::sinCos(SeamCurve(config.seam).panelTurnRad());
  m.panelTurn = {single(turn.cos), single(turn.sin)};
  m.napTileMm = single(napTileMm(config));
  m.napHeightMm = single(napThicknessMm(config)) * tallestNapScale(config);
  m.napSink = isCones ? 0.6F : 0.25F;
  m.napUpright =
      isCones ? single(portable::sinCos(config.nap.cones.leanDeg * kRadiansPerDegree).cos) : 0;
  m.layStrength = isCones ? 0 : single(felt.lay);
  m.layFollowMm = single(config.seam.widthMm / 2 + config.seam.followMm);
  m.feltColor = linearFromSrgb(felt.color);
  for (float& channel : m.feltColor) channel = wetted(channel, single(wet));
  m.depthTint = single(felt.depthTint);
  m.fluorescence = single(felt.fluorescence);
  m.diffuseRoughness = single(felt.roughness);
  m.fibreScatter = single(0.8 - 0.3 * wet);
  m.highlight = single(felt.highlight);
  m.highlightExponent = single(felt.highlightExponent);
  m.sheen = single(felt.sheen * (1 - 0.7 * wet));
  m.sheenRoughness = single(felt.sheenRoughness);
  for (int i = 0; i < 4; ++i)
    m.sheenAlbedo[i] = single(sheenAlbedo(square(i / 3.0), felt.sheenRoughness));
  m.looseFibres = single(0.12 + 0.88 * std::sqrt(config.wear.amount));
  m.wetness = single(wet);
  return m;
}

}  // namespace feltbake
