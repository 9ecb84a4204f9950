// Locates a ball's outline precisely.
#pragma once

#include "fit/ball_image.hpp"

namespace feltbake::fit {

/// Returns the circle on which the ball is half opaque. `image.outline` is a rough guess, which may
/// be off by a sixth of its radius.
Circle refineOutline(const BallImage& image);

}  // namespace feltbake::fit
