// Refuses configs that would take too long to bake.
#pragma once

#include "config/config.hpp"

namespace feltbake {

/// Throws if the nap's keys are each in range, but together would take many minutes to rasterise.
void checkNapEffort(const NapConfig& nap);

}  // namespace feltbake
