#pragma once

#include <span>

#include "surface/mesh/geometry.hpp"
#include "texture/mapping.hpp"

namespace feltbake::importing {

/// Triangulates a polygon, which may be concave, and keeps its winding. A self-intersecting polygon
/// is still split into triangles, but they may overlap.
std::vector<Triangle> splitPolygon(std::span<const Vector3d> outline);

}  // namespace feltbake::importing
