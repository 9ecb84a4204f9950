// Felt on a user's model. All of this folder works in memory; files/models reads the files.
#pragma once

#include "config/image_source.hpp"
#include "config/mesh_config.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/mesh/model.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// What the heavy libraries do for a mesh.
struct MeshServices {
  ImageSource images;  ///< for `flowImage`
  /// For the model's own images: decodeModelImage.
  std::function<FloatImage(ByteView, ImageUse, ImageMetadata, int longestSide)> decodeImage;
};

struct PreparedMesh {
  std::unique_ptr<Surface> surface;
  std::shared_ptr<const DrawMesh> mesh;  ///< for mesh.bin
  Names notes;                           ///< whole sentences for the user
};

/// To bake on. `model` has been through fitModel(), and is not needed afterwards.
///
/// The surface's layout is its maps' own, it has no sheets, and its seams have no `centreline()`.
/// It takes only Sites that it made itself, as it reads their triangles.
PreparedMesh prepareMesh(const Model& model, const MeshConfig& config,
                         const MeshServices& services);

/// That of a finished bake: all but seams() and ownLook(), which its maps hold.
std::unique_ptr<Surface> makeMeshSurface(std::shared_ptr<const DrawMesh> mesh);

}  // namespace feltbake
