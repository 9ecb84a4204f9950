// The studio's passes, which surround the felt's own. Each draws into the bound target, and leaves
// blending, depth testing and culling disabled. A Frame is the state of one rendered image.
#pragma once

#include "runtime/felt_passes.hpp"
#include "studio/frame.hpp"

namespace feltbake {

/// Renders the shadows of a swatch or a model, on itself and on the ground. Call it before binding
/// the image's target, because it binds targets of its own.
void drawMeshShadows(const Frame& frame);

/// Draws the sky and the ground. At high quality they are drawn sharp, and
/// Canvas::drawBlurredStage() blurs them.
void drawStage(const Frame& frame);
/// Draws only the shadow on the ground, as opacity, in place of the stage.
void drawShadowCatcher(const Frame& frame);
/// Blends the shadows of a ball's single fibres onto the stage.
void drawFibreShadows(const Frame& frame);

/// Holds the baked map that a debug view shows. Only the last map that was asked for is kept.
class InspectedMap {
 public:
  /// Uploads the map if necessary, and binds it for shaders/viewer/inspect.glsl.
  void bind(const GpuBake& bake, MapId id);
  [[nodiscard]] std::size_t bytes() const { return texture_.bytes; }

 private:
  std::optional<MapId> id_;
  GlTexture texture_;
};

/// Draws the bound InspectedMap on the mesh, without lighting.
void drawMapOnMesh(const Frame& frame, MapId id);
/// Draws the bound InspectedMap as a flat image that fills the target.
void drawFlatMap(const GpuBake& bake, Programs& programs, const GlMesh& quad, MapId id, int layer);
/// Draws a marker on the mesh at the point about which the texture is scaled and rotated.
void drawPivotMarker(const Frame& frame, float exposure);

}  // namespace feltbake
