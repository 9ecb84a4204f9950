#pragma once

#include "config/config.hpp"
#include "felt/noise.hpp"

namespace feltbake {

/// How much taller fully fluffed nap stands, in units of nap.heightMm.
inline constexpr float kFluffGrowth = 0.9F;

/// Each from 0 to 1.
struct Wear {
  Batch fluff{};  ///< fibres pulled loose; comes first
  Batch bald{};   ///< fibres gone; comes last
  Batch faded{};
  Batch dirt{};
};

struct Sites;

class WearModel {
 public:
  WearModel(const WearConfig& config, const NoiseSpace& space);

  /// `edgeMm` is the distance from the putty: the groove is sheltered from rubbing, and holds dirt.
  [[nodiscard]] Wear evaluate(const Sites& sites, const Batch& edgeMm) const;

 private:
  float amount_;
  float dirt_;
  Noise rubbed_;
  Noise grime_;
  Noise scuffs_;
};

}  // namespace feltbake
