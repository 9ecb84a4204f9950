// Replaces the model readers in a build with FELTBAKE_MODELS=OFF.
#include "base/features.hpp"
#include "models/model_file.hpp"

namespace feltbake {

ModelFile readModel(const MeshConfig&) {
  throw missingFeatureError(features::kModels);
}

}  // namespace feltbake
