// The fringe gives a stock material a soft outline and long pile. It consists of alpha-blended
// cards that stand on the mesh, each textured with fibres. The texture has mips, so cards do not
// sparkle as thin strands do.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// Returns the altitude in the nap (0 to 1) of the solid mesh under a fringe. It is lower in long
/// pile, so that the cards can show the pile's length.
double altitudeUnderFringe(const Material& material);

/// Returns the fraction of a tier's bytes that the fringe should get.
double fringeByteFraction(const Material& material);

/// Adds the fringe, in at most `bytes`. `mesh` must have been built at altitudeUnderFringe().
void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               std::size_t bytes, double metresPerMm);

}  // namespace feltbake
