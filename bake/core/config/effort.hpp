#pragma once

#include "config/config.hpp"

namespace feltbake {

/// Refuses keys that are each allowed, but together would take the nap many minutes to draw.
void checkNapEffort(const NapConfig& nap);

}  // namespace feltbake
