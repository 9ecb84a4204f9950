#include "felt/albedo.hpp"

#include "felt/material.hpp"

namespace feltbake {
namespace {

/// `color` with more dye (`amount` > 0) or less: about color^(1 + amount). White stays white.
float dyed(float color, float amount) {
  return color / (color + (1 - color) * std::max(1 + amount, 0.05F));
}

}  // namespace

void computeAlbedo(const Config& config, const Fields& fields, Batch4& out) {
  // What cement that has soaked into the felt, and an uneven dye lot, do to each channel.
  constexpr LinearColor kStain = {0.02F, 0.3F, 0.15F};
  constexpr LinearColor kHueShift = {0.018F, -0.014F, 0.04F};
  const Fields& f = fields;
  const LinearColor feltColor = linearFromSrgb(config.felt.color);
  const LinearColor puttyColor = linearFromSrgb(config.seam.color);
  const LinearColor dirtColor = linearFromSrgb(config.wear.dirtColor);
  const auto mottle = static_cast<float>(config.felt.mottle);
  const float bleached = 0.2F * feltColor[0] + 0.55F * feltColor[1] + 0.1F * feltColor[2];

  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < kBatch; ++i) {
      const float stain =
          (1 - smoothstep(-0.3F, 1.7F, f.edgeMm[i])) * (1 + 0.35F * f.hue[i] + 0.25F * f.mottle[i]);
      const float speck =
          smoothstep(3.0F, 3.5F, f.specks[i] + 0.25F * f.hue[i] + 0.8F * f.wear.dirt[i]) *
          std::min(mottle, 1.0F);
      float felt = feltColor[c] * (1 - f.feltColor[3][i]) + f.feltColor[c][i];
      felt = dyed(felt, mottle * (0.05F * f.mottle[i] + kHueShift[c] * f.hue[i]) +
                            kStain[c] * stain + 6 * speck);
      felt = felt * f.ink.keeps[c][i] + f.ink.color[c][i];
      felt = mix(felt, bleached, 0.17F * f.wear.faded[i] + 0.14F * f.wear.bald[i]);

      const float pore = smoothstep(1.7F, 3.4F, f.specks[i] + 0.35F * f.mottle[i]);
      const float rim = smoothstep(-0.45F, 0.0F, f.edgeMm[i]);
      float putty =
          dyed(puttyColor[c], 0.1F * f.mottle[i] + 0.07F * f.specks[i] + 1.6F * pore + 0.25F * rim);
      putty = mix(putty, putty * felt, 0.2F * rim);

      const float clean = mix(felt, putty, f.putty[i]);
      const float dirt = clamp01(f.wear.dirt[i] * (1 + 0.1F * f.hollow[i]));
      out[c][i] = wetted(mix(clean, dirtColor[c], dirt), f.water[i]);
    }
  }
  out[3].fill(1);
}

}  // namespace feltbake
