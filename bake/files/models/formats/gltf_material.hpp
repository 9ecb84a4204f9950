#pragma once

#include "models/formats/gltf_file.hpp"

namespace feltbake::importing {

struct GltfMaterial {
  ModelMaterial material;
  bool isInvisible = false;
  std::uint64_t uvSet = 0;  ///< that its image follows
  /// KHR_texture_transform, as the rows of a matrix for (u, v, 1).
  std::array<std::array<double, 3>, 2> imageFromUv = {{{1, 0, 0}, {0, 1, 0}}};
};

/// The material that `index` names, or the default if that is absent.
GltfMaterial readGltfMaterial(GltfFile& file, const Field& index, Sources& sources);

}  // namespace feltbake::importing
