#pragma once

#include <span>

#include "surface/mesh/geometry.hpp"
#include "texture/mapping.hpp"

namespace feltbake::importing {

/// Triangles that cover a polygon, which may be concave, and wind as it does. One that crosses
/// itself is still split, somehow.
std::vector<Triangle> splitPolygon(std::span<const Vector3d> outline);

}  // namespace feltbake::importing
