// The factories for each kind of Surface and its parts. This header is private to surface/.
#pragma once

#include "surface/surface.hpp"

namespace feltbake {

std::unique_ptr<Surface> makeBall(const Config& config);
std::unique_ptr<Surface> makeBall(Mapping mapping, const Material& material);
std::unique_ptr<TexelGrid> makeBallGrid(Mapping mapping, double radiusMm, int width);
std::unique_ptr<Seams> makeBallSeams(const SeamConfig& config, double radiusMm);
/// Fills in the positions and tangent frames of `sites` from their normals, on a ball of the given
/// radius.
void placeOnBall(Sites& sites, double radiusMm);

}  // namespace feltbake
