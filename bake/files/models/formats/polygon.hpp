#pragma once

#include <span>

#include "surface/mesh/vec3.hpp"
#include "texture/mapping.hpp"

namespace feltbake::importing {

/// Triangles that cover a polygon, which may be concave, and wind as it does. One that crosses
/// itself is still split, somehow.
std::vector<Triangle> splitPolygon(std::span<const Direction> outline);

}  // namespace feltbake::importing
