#pragma once

#include "models/formats/gltf_file.hpp"

namespace feltbake::importing {

struct GltfMaterial {
  ModelMaterial material;
  bool isInvisible = false;  ///< Whether the material is fully transparent.
  std::uint64_t uvSet = 0;   ///< The TEXCOORD set that the base colour texture uses.
  /// KHR_texture_transform, as the rows of a matrix that multiplies (u, v, 1).
  std::array<std::array<double, 3>, 2> imageFromUv = {{{1, 0, 0}, {0, 1, 0}}};
};

/// Reads the material that `index` refers to, or returns the default material if `index` is absent.
GltfMaterial readGltfMaterial(GltfFile& file, const Field& index, Sources& sources);

}  // namespace feltbake::importing
