// A soft outline from a stock material: thin, blended copies of the mesh that carry the loft. Their
// textures have mips, so unlike strands they cannot sparkle.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// That it adds for each vertex of the mesh, with FringeColors::texture.
inline constexpr std::size_t kFringeVertexBytes = 36;

/// What carries its colour. The vertices of a simplified model are too far apart for a pattern.
enum class FringeColors : std::uint8_t { vertices, texture };

struct FringeOptions {
  int width;  ///< of its textures
  double metresPerMm;
  FringeColors colors;
};

/// `felt` is `mesh`, as already added.
void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               const tinygltf::Primitive& felt, const FringeOptions& options);

}  // namespace feltbake
