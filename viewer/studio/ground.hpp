// The two textures that shaders/viewer/ground_map.glsl reads. Both repeat, and have mips.
#pragma once

#include "texture/texture.hpp"

namespace feltbake {

enum class GroundKind { court, table };

/// A piece of ground, 128 mm square. Red is half the square root of how light it is against its
/// mean; green is its height, from -0.5 to 1.5 mm; blue is sand or dust; alpha is lint from balls.
Texture paintGround(GroundKind kind);

/// Four noises about 0.5, with a deviation of 1/8. Red and green are smooth, for bending lines;
/// blue and alpha are ragged, for the outlines of stains and chips.
Texture paintGroundNoise();

}  // namespace feltbake
