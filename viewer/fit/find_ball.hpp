// Finds a ball in a picture. It relies on the ball's round edge and even hue, and not on any
// particular colour.
#pragma once

#include "fit/ball_image.hpp"

namespace feltbake::fit {

/// Returns the rough outlines of the things that look like a ball, the most likely first.
std::vector<Circle> findBalls(const ColorImage& picture);

}  // namespace feltbake::fit
