// What a bake's seed decides about the stage: where the marks on the ground lie, and what stands
// behind. Lights and the ground's colour are the same for every seed.
#pragma once

#include <Eigen/Core>

#include "studio/ground.hpp"

namespace feltbake {

/// Lines are (normal x, normal z, distance from the origin along that in radii, width in mm), with
/// +Z toward the camera. See shaders/viewer/ground_map.glsl.
struct GroundLayout {
  Eigen::Vector4f mapTransform{0, 0, 1,
                               0};  ///< the textures' shift; the cosine and sine of their turn
  Eigen::Vector4f paintedLine{0, 0, 0, 0};
  Eigen::Vector4f crack{0, 0, 0, 0};    ///< on a table, a joint between boards
  Eigen::Vector4f farEdge{0, 0, 0, 0};  ///< where the court's paint changes, or the table ends
};

GroundLayout layOutGround(GroundKind kind, std::uint32_t seed);

/// Each paints round the horizon of an equirect sky: a court's windscreen, benches and gaps in the
/// trees; a dim room's furniture and lamps.
void addCourtSide(FloatImage& sky, std::uint32_t seed);
void addRoom(FloatImage& sky, std::uint32_t seed);

}  // namespace feltbake
