// The readers that use third-party libraries, which may crash on a bad file.
#pragma once

#include "models/formats/formats.hpp"

namespace feltbake::importing {

DracoMesh decodeDraco(ByteView bytes);

// The following readers use Assimp.
Model readFbx(ByteView file, Sources& sources);
Model readCollada(ByteView file, Sources& sources);
Model readGltf1(ByteView file, Sources& sources);

}  // namespace feltbake::importing
