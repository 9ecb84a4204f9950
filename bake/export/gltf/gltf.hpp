#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The .glb of a ball or a swatch. It opens no file, if the bake is in memory and has a name.
Bytes glbWithoutModel(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
