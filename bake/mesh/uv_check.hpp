#pragma once

#include "mesh/vec3.hpp"

namespace feltbake::meshing {

using FlatTriangle = std::array<Vec2, 3>;

/// Whether each reaches more than `tolerance` into another.
std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance);

}  // namespace feltbake::meshing
