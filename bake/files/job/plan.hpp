#pragma once

#include "baker/memory_bake.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The part of the manifest that is known before anything is baked.
Manifest planManifest(const Config& config, const Surface& surface);

/// With a manifest that lists no file.
Bake bakeFromMemory(MemoryBake baked, const Config& config, const Surface& surface);

}  // namespace feltbake
