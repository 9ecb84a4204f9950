#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Locks an open folder until it is closed, calling `onWait` first if another process holds it.
/// False if the folder was removed meanwhile. A file system without locks is used unlocked.
bool lockFolder(const File& folder, const std::function<void()>& onWait);

}  // namespace feltbake
