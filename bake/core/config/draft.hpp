#pragma once

#include "config/config.hpp"

namespace feltbake {

/// Returns `config` with every surface map limited to `width` texels.
Config withMaxMapWidth(Config config, int width);

/// Returns `config` with coarser maps and fewer loose fibres, which bakes several times faster.
Config draftOf(Config config);

}  // namespace feltbake
