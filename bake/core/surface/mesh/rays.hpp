// Rays against a mesh. The library that casts them is heavy, so it is handed in.
#pragma once

#include <functional>

#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

/// Whether a triangle, given by its place in the mesh, can stop a ray.
using RayFilter = std::function<bool(std::uint32_t triangle)>;
/// Whether a ray meets the mesh, as meshing::rayMeets() judges. Called from many threads.
using RayTest = std::function<bool(Vec3 originMm, Vec3 direction, const RayFilter&)>;
/// The mesh outlives the test.
using RayCaster = std::function<RayTest(const DrawMesh&)>;

}  // namespace feltbake
