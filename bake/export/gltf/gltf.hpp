// The part of the glTF export that the web baker uses too.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the .glb of a ball or a swatch. It opens no file if the bake is in memory and
/// `options.name` is set. "Without model" means that the bake is not of a user's mesh; the .glb
/// does have geometry.
Bytes glbWithoutModel(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
