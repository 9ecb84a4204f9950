// Declares the two ways in which feltview opens a config instead of a bake. Both need the baker, so
// both throw in a build without FELTBAKE_EDITOR.
#pragma once

#include "app/options.hpp"
#include "job/protected_files.hpp"

namespace feltbake {

/// Opens the config of `options` in the editor's window, and returns when that window is closed.
void runEditor(const Options& options);

/// Bakes a config in memory, for a screenshot without a window. With `isTimed`, a draft is baked
/// first, and the time of each bake goes to standard error. The files that it reads are added to
/// `protectedFiles`, so that no output overwrites them.
Bake bakeConfig(const fs::path& path, bool isTimed, ProtectedFiles& protectedFiles);

}  // namespace feltbake
