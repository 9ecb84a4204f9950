// The factories for each kind of Surface and its parts. This header is private to surface/.
#pragma once

#include "surface/surface.hpp"

namespace feltbake {

std::unique_ptr<Surface> makeBall(const Config& config);
/// Returns the ball of a completed bake, without seam queries. `material` holds the bake's
/// constants.
std::unique_ptr<Surface> makeBall(Mapping mapping, const Material& material);
/// Returns the texel grid of a map that is `width` texels wide.
std::unique_ptr<TexelGrid> makeBallGrid(Mapping mapping, double radiusMm, int width);
std::unique_ptr<Seams> makeBallSeams(const SeamConfig& config, double radiusMm);
/// Fills in the positions and tangent frames of `sites` (a batch of surface points) from their
/// normals, on a ball of the given radius.
void placeOnBall(Sites& sites, double radiusMm);

}  // namespace feltbake
