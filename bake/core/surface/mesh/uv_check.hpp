#pragma once

#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

using FlatTriangle = std::array<Vector2f, 3>;

/// Whether they reach more than `tolerance` into each other.
bool overlap(const FlatTriangle& a, const FlatTriangle& b, float tolerance);

/// Whether each reaches more than `tolerance` into another. Among thousands of slivers, one
/// counts if another covers any of a few points of it.
std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance);

}  // namespace feltbake::meshing
