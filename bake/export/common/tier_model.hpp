#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// What one export can spend on a model.
struct ModelBudget {
  std::size_t meshBytes;    ///< with its 16-bit indices
  std::size_t vertexBytes;  ///< of each
  int mapWidth;
};

/// The bake of a model, in memory, on a mesh that fits `budget` and has an atlas of its own. It has
/// only the maps that the exports read. Tells the user of any parts that it drops.
Bake fitModelToTier(const Bake& bake, const ExportOptions& options, const ModelBudget& budget);

}  // namespace feltbake
