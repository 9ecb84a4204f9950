// The kinds of Surface, and their parts. For this folder alone.
#pragma once

#include "surface/surface.hpp"

namespace feltbake {

std::unique_ptr<Surface> makeBall(const Config& config);
std::unique_ptr<Surface> makeBall(Mapping mapping, const Material& material);
std::unique_ptr<TexelGrid> makeBallGrid(Mapping mapping, double radiusMm, int width);
std::unique_ptr<Seams> makeBallSeams(const SeamConfig& config, double radiusMm);
/// Fills in the rest of `sites` from their normals.
void placeOnBall(Sites& sites, double radiusMm);

}  // namespace feltbake
