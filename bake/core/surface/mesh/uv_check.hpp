// Overlap tests for triangles in UV space.
#pragma once

#include "surface/mesh/geometry.hpp"

namespace feltbake::meshing {

/// A triangle in 2D. Tolerances are distances in the same units as its corners.
using FlatTriangle = std::array<Vector2f, 3>;

/// Returns whether the two triangles overlap by more than `tolerance`.
bool overlap(const FlatTriangle& a, const FlatTriangle& b, float tolerance);

/// Returns, for each triangle, whether it overlaps another by more than `tolerance`. If there are
/// very many slivers (long, thin triangles), each sliver is tested only at a few sample points.
std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance);

}  // namespace feltbake::meshing
