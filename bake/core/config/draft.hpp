#pragma once

#include "config/config.hpp"

namespace feltbake {

Config noWiderThan(Config config, int width);

/// The same ball with coarser maps and fewer loose fibres, which bakes several times sooner.
Config draftOf(Config config);

}  // namespace feltbake
