// The part of the glTF export that the web baker uses too.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the bytes of the .glb. It opens no file if the bake is in memory and `options.name` is
/// set.
Bytes encodeGlb(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
