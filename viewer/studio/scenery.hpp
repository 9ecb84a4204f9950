// Generates the scenery that varies with a bake's seed: the marks on the ground, and the distant
// objects in the background. The lights and the ground's colour are the same for every seed.
#pragma once

#include <Eigen/Core>

#include "studio/ground.hpp"

namespace feltbake {

/// The positions of the marks on the ground, as shaders/viewer/ground_map.glsl reads them. Each
/// line is (the normal's X, the normal's Z, the distance from the origin in radii of the subject,
/// the width in millimetres). +Z points toward the camera.
struct GroundLayout {
  /// xy: the offset of the ground's textures. zw: the cosine and sine of their rotation.
  Eigen::Vector4f mapTransform{0, 0, 1, 0};
  Eigen::Vector4f paintedLine{0, 0, 0, 0};
  Eigen::Vector4f joint{0, 0, 0, 0};  ///< The joint between two of a table's boards.
  /// The line where the court's paint changes, or the table ends.
  Eigen::Vector4f farEdge{0, 0, 0, 0};
};

GroundLayout layOutGround(GroundKind kind, std::uint32_t seed);

/// Paints a tennis court's surroundings along the horizon of an equirectangular sky: a fence,
/// benches, sunlit leaves and gaps in the trees.
void addCourtSide(FloatImage& sky, std::uint32_t seed);
/// Paints a dim room's furniture and lamps along the horizon in the same way.
void addRoom(FloatImage& sky, std::uint32_t seed);

}  // namespace feltbake
