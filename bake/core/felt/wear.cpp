#include "felt/wear.hpp"

#include "surface/sites.hpp"

namespace feltbake {

WearModel::WearModel(const WearConfig& config, const NoiseSpace& space)
    : amount_(static_cast<float>(config.amount)),
      dirt_(static_cast<float>(config.dirt)),
      rubbed_(space, Stream::rubbed, {{24, 0.75}, {9, 0.55}, {3.5, 0.35}}),
      grime_(space, Stream::dirt, {{30, 0.85}, {11, 0.42}, {4, 0.22}}),
      scuffs_(space, Stream::scuffs, {{3.2, 0.6}, {1.1, 0.5}, {0.3, 0.6}}) {}

Wear WearModel::evaluate(const Sites& sites, const Batch& edgeMm) const {
  Wear wear;
  if (amount_ == 0) return wear;
  const Batch rubbed = rubbed_(sites.positionMm, sites.rowStepMm);
  const Batch grime = grime_(sites.positionMm, sites.rowStepMm);
  const Batch scuffs = scuffs_(sites.positionMm, sites.rowStepMm);
  for (int i = 0; i < kBatch; ++i) {
    const float exposed = smoothstep(0.0F, 5.0F, edgeMm[i]);
    const float local = amount_ * (1 + 0.3F * rubbed[i]);
    wear.bald[i] = smoothstep(0.68F, 1.25F, local) * exposed;
    wear.fluff[i] = smoothstep(0.0F, 0.75F, local) * (1 - wear.bald[i]) * mix(0.4F, 1.0F, exposed);
    wear.faded[i] = clamp01(0.8F * local);
    const float soil = amount_ * dirt_ *
                       (0.2F + 0.3F * (1 - exposed) + 0.8F * smoothstep(-1.1F, 2.2F, grime[i]) +
                        2.6F * smoothstep(1.5F, 4.2F, scuffs[i] + 0.7F * grime[i]));
    wear.dirt[i] = soil / (1 + soil);
  }
  return wear;
}

}  // namespace feltbake
