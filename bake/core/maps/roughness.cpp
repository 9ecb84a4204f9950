#include "maps/maps.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"

namespace feltbake {

void computeRoughness(const MapSource& source, Batch& out) {
  // Chosen by eye.
  constexpr float kSmoothestFelt = 0.6F;
  constexpr float kPerMottle = 0.02F;
  constexpr float kPerSpeck = 0.03F;
  constexpr float kDulledByDirt = 0.5F;
  constexpr float kWaterRoughness = 0.2F;
  constexpr Ramp kWaterFilm = {0.15F, 0.9F};
  withWidestVectors([&] {
    const Fields& f = source.fields;
    const float felt = mix(kSmoothestFelt, 1.0F, static_cast<float>(source.config.felt.roughness));
    const auto putty = static_cast<float>(source.config.seam.roughness);
    for (int i = 0; i < kBatch; ++i) {
      const float dry =
          mix(felt + kPerMottle * f.mottle[i], putty + kPerSpeck * f.specks[i], f.putty.cover[i]);
      out[i] = mix(mix(dry, 1.0F, kDulledByDirt * f.wear.dirt[i]), kWaterRoughness,
                   kWaterFilm(f.water[i]));
    }
    for (int i = 0; i < kBatch && f.own; ++i)
      out[i] = mix(out[i], f.own->bareRoughness[i], f.own->bare[i]);
  });
}

}  // namespace feltbake
