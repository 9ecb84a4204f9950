// The optional parts of a .glb that stand off its surface.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// Positions in metres, normals and indices of `mesh`.
tinygltf::Primitive addGeometry(GlbBuilder& glb, const ReliefMesh& mesh, double metresPerMm);

/// Rough and not metal.
tinygltf::Material matteMaterial();

/// Gives `material` the felt's sheen, in the colours of a texture.
void addSheen(tinygltf::Material& material, const Material& felt, int colorTexture);

/// Up to `count` blended shells, which share the nap's layers out between them.
void addShells(GlbBuilder& glb, const Bake& bake, const BakedSurface& surface, int segments,
               int count, double metresPerMm);

/// The most that addStrays() adds to the file.
std::size_t strayBytes(const Bake& bake);

/// The strays as three-sided tubes.
void addStrays(GlbBuilder& glb, const Bake& bake, const Surface& surface, double metresPerMm);

}  // namespace feltbake
