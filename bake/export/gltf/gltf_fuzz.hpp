// The optional shells and strays of a .glb, and the mesh and material helpers that all its parts
// share.
// A shell is a translucent copy of the mesh, textured with fibres. `segments` is the number of mesh
// quads around a ball.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/gltf/glb_builder.hpp"

namespace feltbake {

/// Adds the positions (in metres), normals and indices of `mesh`, and returns their primitive.
tinygltf::Primitive addGeometry(GlbBuilder& glb, const ReliefMesh& mesh, double metresPerMm);

/// Returns a fully rough, non-metallic material.
tinygltf::Material matteMaterial();

/// Gives `material` the felt's sheen, tinted by the texture `colorTexture`.
void addSheen(tinygltf::Material& material, const Material& felt, int colorTexture);

/// Adds up to `count` alpha-blended shells, and divides the nap's layers between them.
void addShells(GlbBuilder& glb, const Bake& bake, const BakedSurface& surface, int segments,
               int count, double metresPerMm);

/// Adds the strays as three-sided tubes.
void addStrays(GlbBuilder& glb, const Bake& bake, const Surface& surface, double metresPerMm);

}  // namespace feltbake
