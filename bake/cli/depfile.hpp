#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Writes a rule, for Make and Ninja, that `target` depends on `inputs` and on the baker itself. If
/// one of them is newer than the target, which a bake with nothing to do allows, the target's time
/// is brought forward so that Make does not run it again forever.
///
/// An input whose name they cannot all read is named through a link, in a folder beside `path`.
void writeDepfile(const fs::path& path, const fs::path& target, std::vector<fs::path> inputs);

}  // namespace feltbake
