#include "maps/maps.hpp"

#include "base/widest.hpp"

namespace feltbake {

void computeRoughness(const MapSource& source, Batch& out) {
  withWidestVectors([&] {
    constexpr float kWaterRoughness = 0.2F;
    const Fields& f = source.fields;
    const float felt = mix(0.6F, 1.0F, static_cast<float>(source.config.felt.roughness));
    const auto putty = static_cast<float>(source.config.seam.roughness);
    for (int i = 0; i < kBatch; ++i) {
      const float dry =
          mix(felt + 0.02F * f.mottle[i], putty + 0.03F * f.specks[i], f.putty.cover[i]);
      out[i] = mix(mix(dry, 1.0F, 0.5F * f.wear.dirt[i]), kWaterRoughness,
                   smoothstep(0.15F, 0.9F, f.water[i]));
    }
    for (int i = 0; i < kBatch && f.own; ++i)
      out[i] = mix(out[i], f.own->bareRoughness[i], f.own->bare[i]);
  });
}

}  // namespace feltbake
