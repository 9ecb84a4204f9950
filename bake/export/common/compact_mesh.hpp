// A model's mesh in a third of the bytes of mesh.bin, for a tier. geometry.js and assets.gd read
// it.
#pragma once

#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

inline constexpr std::size_t kCompactVertexBytes = 22;

/// "FELTMSQ1"; the count of vertices; for each of a DrawVertex's 16 floats, the bytes of a value (1
/// or 2), a float step, and every vertex's value as a signed number of steps; then 16-bit indices.
/// `mesh` has at most 65,535 vertices.
Bytes encodeCompactMesh(const DrawMesh& mesh);

}  // namespace feltbake
