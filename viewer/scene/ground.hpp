#pragma once

#include "texture/texture.hpp"

namespace feltbake {

enum class GroundKind { court, table };

inline constexpr float kGroundMapMm = 128;

/// A repeating piece of ground, with mips. Red is half the square root of how light it is against
/// its mean; green and blue are half its slopes, as (128 + 127 x) / 255; alpha is lint from balls.
Texture paintGround(GroundKind kind);

}  // namespace feltbake
