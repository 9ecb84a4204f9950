// The part of the texture-set export that the web baker uses too.
#pragma once

#include "export/common/export_files.hpp"

namespace feltbake {

/// The default number of quads around the ball in a texture set, which suits a game.
inline constexpr int kTextureSetSegments = 128;

/// Returns the textures, the mesh and the import instructions, by their file names.
ExportFiles textureSetFiles(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
