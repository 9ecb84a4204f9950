// The Surface for felt on a user's model. All the code in this folder works in memory; files/models
// reads the files.
#pragma once

#include "config/image_source.hpp"
#include "config/mesh_config.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/mesh/model.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The image decoders that the mesh code needs. The caller supplies them, so that the core does not
/// depend on image libraries.
struct MeshServices {
  ImageSource images;  ///< Loads the config's `mesh.flowImage`.
  /// Decodes one of the model's own images. This is normally decodeModelImage().
  std::function<FloatImage(ByteView, ImageUse, ImageMetadata, int longestSide)> decodeImage;
};

struct PreparedMesh {
  std::unique_ptr<Surface> surface;
  std::shared_ptr<const DrawMesh> mesh;  ///< The mesh to write to mesh.bin.
  Names notes;                           ///< Notes for the user, as complete sentences.
};

/// Turns a model into a surface to bake on. `model` must have been centred and scaled by
/// fitModel(), and is not needed afterwards.
///
/// The surface's layout is the same as its maps' UVs. It cannot be unrolled into flat sheets, and
/// its seams have no `centreline()`. It accepts only Sites (batches of surface points) that it
/// created, because it reads their triangle indices.
PreparedMesh prepareMesh(const Model& model, const MeshConfig& config,
                         const MeshServices& services);

/// Returns the surface of a finished bake. It has no seams() and no modelAppearance(), because the
/// bake's maps already hold that data.
std::unique_ptr<Surface> makeMeshSurface(std::shared_ptr<const DrawMesh> mesh);

}  // namespace feltbake
