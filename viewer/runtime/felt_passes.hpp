// The passes that draw felt, in the order in which they run. Each leaves blending, depth testing
// and culling disabled.
//
// The sky's frame is the space of the lights, in which +Y is up.
#pragma once

#include "runtime/felt_frame.hpp"

namespace feltbake {

/// Renders the mesh's depth as seen from `toLight`, a direction in the sky's frame, and binds the
/// result for the felt's shaders. It leaves the shadow map as the render target.
void drawShadowMap(const FeltFrame& frame, const Eigen::Vector3f& toLight);

/// Draws the surface with its nap. If the target is still empty, `hasBackground` may be false,
/// which saves blending.
void drawFelt(const FeltFrame& frame, bool hasBackground);

/// Draws the loft and the strays as ribbons, if the level of detail includes them.
void drawLooseFibres(const FeltFrame& frame);

}  // namespace feltbake
