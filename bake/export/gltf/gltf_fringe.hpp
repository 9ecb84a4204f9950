// A soft outline from a stock material: thin, blended copies of the mesh that carry the loft. Their
// textures have mips, so unlike strands they cannot sparkle.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// `felt` is `mesh`, as already added. Textures are `width` across.
void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               const tinygltf::Primitive& felt, int width, double metresPerMm);

}  // namespace feltbake
