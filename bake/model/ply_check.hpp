#pragma once

#include "base/bytes.hpp"

namespace feltbake {

/// Throws unless a PLY file holds all that its header promises, within the limit on triangles.
/// Assimp hangs, aborts or makes up faces on one that is cut off.
void checkPly(ByteView file);

}  // namespace feltbake
