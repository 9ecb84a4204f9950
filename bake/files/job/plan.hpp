// Builds manifests that list no files, for a bake that is about to be written or stays in memory.
#pragma once

#include "baker/memory_bake.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the part of the manifest that is known before anything is baked.
Manifest planManifest(const Config& config, const Surface& surface);

/// Wraps an in-memory bake as a Bake, whose manifest lists no files.
Bake bakeFromMemory(MemoryBake baked, const Config& config, const Surface& surface);

}  // namespace feltbake
