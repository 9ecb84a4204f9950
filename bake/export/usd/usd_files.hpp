// The files of the USD export. The web baker uses them too, and leaves their packaging to the page.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The name and contents of each file of a .usdz, starting with its root layer.
using UsdFiles = std::vector<std::pair<std::string, Bytes>>;

struct UsdContents {
  UsdFiles files;
  std::size_t triangles;  ///< The total of the mesh and its fringe.
};

UsdContents usdContents(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
