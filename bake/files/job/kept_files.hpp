// The files of an earlier bake that a new one need not make again.
#pragma once

#include "job/bake_job.hpp"
#include "job/output_folder.hpp"

namespace feltbake {

struct KeptFiles {
  std::map<MapId, TextureEntry> textures;  ///< each with the files that were kept, at least one
  bool strays = false;
  bool loft = false;
  Names paths;  ///< of them all
  const Manifest* earlier = nullptr;

  /// Gives `manifest` the kept fibres' entries, and the constants measured from the kept maps.
  void describeIn(Manifest& manifest) const;
};

/// Stages each file of `earlier` that `request` wants, that no change from its config to `config`
/// reaches, and that is intact.
KeptFiles keepUnchangedFiles(const Manifest& earlier, const Config& config,
                             const BakeRequest& request, const OutputFolder& folder);

}  // namespace feltbake
