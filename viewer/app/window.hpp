#pragma once

#include "app/options.hpp"
#include "app/tool.hpp"

namespace feltbake {

/// Opens a window and returns when the user closes it. The window shows the bake that `tool`
/// supplies, or the one that `options` names if `tool` is null.
void runWindow(const Options& options, Tool* tool = nullptr);

}  // namespace feltbake
