// Replaces the mesh simplifier in a build with FELTBAKE_MODELS=OFF.
#include "base/features.hpp"
#include "export/common/compact_mesh.hpp"
#include "export/common/model_rig.hpp"
#include "export/common/tier_model.hpp"

namespace feltbake {

Bytes encodeCompactMesh(const DrawMesh&) {
  throw missingFeatureError(features::kModels);
}

Bake fitModelToTier(const Bake&, const ExportOptions&, const ModelBudget&) {
  throw missingFeatureError(features::kModels);
}

bool hasRig(const Bake&) {
  return false;
}

}  // namespace feltbake
