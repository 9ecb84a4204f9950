// Finds the files of an earlier bake that a new bake can reuse. To stage a file is to link it into
// the new bake's temporary folder.
#pragma once

#include "job/bake_job.hpp"
#include "job/output_folder.hpp"

namespace feltbake {

struct KeptFiles {
  std::map<MapId, TextureEntry> textures;  ///< Only the kept files, of maps that have any.
  bool strays = false;                     ///< Whether the strays file was kept.
  bool loft = false;                       ///< Whether the loft file was kept.
  Names paths;                             ///< The paths of all kept files.
  const Manifest* earlier = nullptr;       ///< The manifest that lists the kept files.

  /// Copies into `manifest` the entries of the kept fibre files, and the material constants that
  /// were measured from the kept maps.
  void copyEntriesTo(Manifest& manifest) const;
};

/// Stages each file of `earlier` that is requested, is intact, and is not affected by the
/// differences between the earlier config and `config`.
KeptFiles keepUnchangedFiles(const Manifest& earlier, const Config& config,
                             const BakeRequest& request, const OutputFolder& folder);

}  // namespace feltbake
