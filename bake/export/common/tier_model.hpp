// Fits a model's bake to a tier, which is a limit on an export's download size.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The size that one export allows for a model.
struct ModelBudget {
  std::size_t meshBytes;    ///< The limit for vertices and 16-bit indices together.
  std::size_t vertexBytes;  ///< The size of one vertex in the export's format.
  int mapWidth;             ///< The maximum width of the new maps, in texels.
};

/// Returns an in-memory copy of a model's bake, with a simplified mesh that fits `budget` and has
/// its own UV atlas. The copy holds only the maps that the exports read. Dropped parts are reported
/// through `options.onNote`.
Bake fitModelToTier(const Bake& bake, const ExportOptions& options, const ModelBudget& budget);

}  // namespace feltbake
