// Rays, through Embree, which is loaded on first use.
#pragma once

#include "surface/mesh/rays.hpp"

namespace feltbake {

/// A RayCaster.
RayTest castRays(const DrawMesh& mesh);

/// What the module in module/ exports.
extern "C" void feltbakeCastRays(const DrawMesh& mesh, RayTest& test);

}  // namespace feltbake
