#include "export/common/model_rig.hpp"

#include "surface/mesh/model.hpp"

namespace feltbake {

bool hasRig(const Bake& bake) {
  return std::ranges::any_of(bake.manifest.inputs, [&](const FileEntry& input) {
    return input.path.ends_with(".model") && isIntact(bake.folder, input) &&
           std::ranges::any_of(unpackModel(loadFile(bake, input)).vertices,
                               [](const ModelVertex& vertex) { return vertex.body != 0; });
  });
}

}  // namespace feltbake
