#pragma once

#include "app/options.hpp"
#include "app/tool.hpp"

namespace feltbake {

/// Shows the bake, or else what `tool` gives, in a window until the user closes it.
void runWindow(const Options& options, Tool* tool = nullptr);

}  // namespace feltbake
