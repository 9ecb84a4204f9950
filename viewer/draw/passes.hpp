// Each draws into the bound target, and leaves blending, depth and culling off.
#pragma once

#include "draw/frame.hpp"

namespace feltbake {

/// Before the picture, as it leaves another target bound. Not for the ball.
void drawMeshShadows(const Frame& frame);

/// Sky and ground. At the high quality they are sharp, for Canvas::drawOutOfFocus().
void drawStage(const Frame& frame);
/// In its place: the shadow on the ground, as opacity.
void drawShadowAlone(const Frame& frame);
/// `isOverStage` says that there is something to blend with.
void drawFelt(const Frame& frame, bool isOverStage);
void drawLoft(const Frame& frame);
/// Over the stage.
void drawFibreShadows(const Frame& frame);
void drawStrays(const Frame& frame);

/// Map `id`, unlit: on the mesh, or as a flat picture.
void drawMapOnMesh(const Frame& frame, MapId id);
void drawFlatMap(GpuBake& bake, Programs& programs, const GlMesh& quad, MapId id, int layer);
void drawPivotMarker(const Frame& frame, float exposure);

}  // namespace feltbake
