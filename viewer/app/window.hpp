#pragma once

#include "app/options.hpp"

namespace feltbake {

/// Shows the bake in a window until the user closes it.
void runWindow(const Options& options);

}  // namespace feltbake
