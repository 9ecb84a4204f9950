// Generates the two textures that shaders/viewer/ground_map.glsl reads. Both tile, and have mips.
#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// `court` is a painted hard tennis court, and `table` is wooden boards.
enum class GroundKind { court, table };

/// Returns a piece of ground that is 128 mm square. Its channels are:
/// - Red: half of the square root of the brightness, relative to the mean.
/// - Green: the height, from -0.5 to 1.5 mm.
/// - Blue: the coverage of sand or dust.
/// - Alpha: the coverage of lint that balls have shed.
Texture paintGround(GroundKind kind);

/// Returns four channels of noise, each with a mean of 0.5 and a standard deviation of 1/8. Red and
/// green are smooth, for bending lines. Blue and alpha are ragged, for the outlines of stains and
/// chips.
Texture paintGroundNoise();

}  // namespace feltbake
