// Replaces the mesh surface in a build with FELTBAKE_MODELS=OFF.
#include "base/features.hpp"
#include "surface/mesh/mesh_surface.hpp"

namespace feltbake {

double sizeOf(const Model&) {
  throw missingFeatureError(features::kModels);
}

PreparedMesh prepareMesh(const Model&, const MeshConfig&, const MeshServices&) {
  throw missingFeatureError(features::kModels);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the header fixes the signature.
std::unique_ptr<Surface> makeMeshSurface(std::shared_ptr<const DrawMesh>) {
  throw missingFeatureError(features::kModels);
}

}  // namespace feltbake
