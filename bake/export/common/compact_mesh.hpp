// Encodes a model's mesh for a size-limited tier, in a third of the bytes of mesh.bin. The
// templates geometry.js and assets.gd decode it.
#pragma once

#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

inline constexpr std::size_t kCompactVertexBytes = 22;

/// Returns the quantised mesh, which may have at most 65,535 vertices. The file starts with
/// "FELTMSQ1" and the vertex count. Then, for each of a DrawVertex's 16 floats, it holds the bytes
/// per value (1 or 2), the quantisation step as a float, and every vertex's value as a signed
/// number of steps. The 16-bit indices come last.
Bytes encodeCompactMesh(const DrawMesh& mesh);

}  // namespace feltbake
