// A soft outline, and long pile, from a stock material: blended cards that stand on the mesh, each
// with a picture of fibres. The pictures have mips, so unlike strands they cannot sparkle.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// How high in the nap the solid mesh lies under a fringe: lower in long pile, to leave that its
/// length.
double altitudeUnderFringe(const Material& material);

/// The share of a tier's bytes that a fringe should have.
double fringeShare(const Material& material);

/// Adds at most `bytes` to the file. `mesh` is at altitudeUnderFringe().
void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               std::size_t bytes, double metresPerMm);

}  // namespace feltbake
