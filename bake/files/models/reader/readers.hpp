// The readers that rest on other people's libraries, which may crash on a bad file.
#pragma once

#include "models/formats/formats.hpp"

namespace feltbake::importing {

DracoMesh decodeDraco(ByteView bytes);

// These go through Assimp.
Model readFbx(ByteView file, Sources& sources);
Model readCollada(ByteView file, Sources& sources);
Model readFirstGltf(ByteView file, Sources& sources);

}  // namespace feltbake::importing
