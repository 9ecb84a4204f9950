// Derives the shading constants from a config.
#include "finish/material.hpp"

#include "config/parameters.hpp"
#include "felt/nap_size.hpp"
#include "finish/fields.hpp"

namespace feltbake {
namespace {

/// Returns the directional albedo of the Charlie sheen lobe with Ashikhmin's visibility term, by
/// numerical integration over the hemisphere. `NoV` is the cosine of the view angle.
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

/// Sets each material constant that material_fields.def declares as a copy of a config key.
void copyConfigValues(Config& config, Material& material) {
  const std::vector<MaterialConstant> constants = materialConstants(material);
  for (const Parameter& parameter : parametersOf(config)) {
    for (const MaterialConstant& constant : constants) {
      if (constant.configKey == parameter.key)
        constant.values[0] = static_cast<float>(*std::get<double*>(parameter.value));
    }
  }
}

}  // namespace

Material materialOf(Config config, const Surface& surface) {
  const auto toFloat = [](double value) { return static_cast<float>(value); };
  const FeltConfig& felt = config.felt;
  const bool isCones = config.nap.style == NapStyle::cones;  // Whether the nap is upright pile.
  Material m;
  const SurfaceProperties& facts = surface.facts;
  m.radiusMm = toFloat(facts.radiusMm.value_or(config.ballRadiusMm));
  m.mapSizeMm = {toFloat(facts.mapSizeMm[0]), toFloat(facts.mapSizeMm[1])};
  // This is the cosine and sine of the panels' rotation about +Z. Only a ball has one.
  m.panelTurn = facts.panelTurn.value_or(m.panelTurn);
  copyConfigValues(config, m);
  m.napTileMm = toFloat(napTileMm(config, surface));
  m.napSink = napSinkOf(config);
  // This is the sine of the fibres' elevation, which is 0 for fibres that lie flat.
  m.napUpright =
      isCones ? toFloat(portable::sinCos(config.nap.cones.leanDeg * kRadiansPerDegree).cos) : 0;
  // The key felt.lay is how strongly fibres follow the lay, from 0 to 1, and not a direction.
  m.layStrength = isCones ? 0 : toFloat(felt.lay);
  // Within this distance of the seam's centreline, the fibres align with the seam.
  m.layFollowMm = toFloat(config.seam.widthMm / 2 + config.seam.followMm);
  m.diffuseRoughness = toFloat(felt.roughness);
  // Tabulate the sheen's albedo at view cosines of 0, 1/9, 4/9 and 1.
  for (int i = 0; i < 4; ++i)
    m.sheenAlbedo[i] = toFloat(sheenAlbedo(square(i / 3.0), felt.sheenRoughness));
  applyFinishToMaterial(config, m);
  return m;
}

}  // namespace feltbake
