// The part of the glTF export that the web baker uses too.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

struct GlbFile {
  Bytes bytes;
  std::size_t triangles;  ///< The total over all of its meshes.
};

/// Returns the .glb. It opens no file if the bake is in memory and `options.name` is set.
GlbFile encodeGlb(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
