#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Writes a depfile for Make and Ninja, with a rule that `target` depends on `inputs` and on the
/// baker's executable.
///
/// An input can still be newer than `target` if the bake was already up to date. The target is then
/// touched, so that Make does not repeat the bake on every build.
///
/// An input whose path some build tools cannot parse is listed through a symbolic link, which is
/// created in a folder next to `path`.
void writeDepfile(const fs::path& path, const fs::path& target, std::vector<fs::path> inputs);

}  // namespace feltbake
