// Implements the UV layouts of exported textures: either the surface's own, or six cube faces in a
// grid of three by two.
#include "export/common/atlas.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// The padding on each side of a cube face, as a fraction of its cell. It keeps neighbouring cells
/// from bleeding together in the mips until the ball is only 25 pixels wide.
constexpr double kGutter = 1.0 / 32;

struct CubeFace {
  Vector3d centre, right;  ///< The unit vectors to the face's centre and along its u axis.
};

struct CubeFacePoint {
  CubeFace face;
  Uv position;  ///< The position on the face, from -1 to 1. x points right and y points down.
};

CubeFacePoint faceAt(const Uv& uv) {
  static const std::array<CubeFace, 6> kFaces = {{{{-1, 0, 0}, {0, 0, 1}},
                                                  {{0, 0, 1}, {1, 0, 0}},
                                                  {{1, 0, 0}, {0, 0, -1}},
                                                  {{0, 1, 0}, {1, 0, 0}},
                                                  {{0, 0, -1}, {-1, 0, 0}},
                                                  {{0, -1, 0}, {1, 0, 0}}}};
  const int column = std::clamp(static_cast<int>(3 * uv[0]), 0, 2);
  const int row = std::clamp(static_cast<int>(2 * uv[1]), 0, 1);
  return {
      kFaces[3 * row + column],
      {(3 * uv[0] - column - 0.5) / (0.5 - kGutter), (2 * uv[1] - row - 0.5) / (0.5 - kGutter)}};
}

/// Approximates tan(πx/4), the warp of an equi-angular cube map. It is exact at the face's edges.
double equiAngularWarp(double x) {
  return x * (0.76 + 0.24 * x * x);
}

}  // namespace

int Atlas::heightFor(int width) const {
  if (!isCube_) return mapHeight(layout_, width);
  // Two rows of square cells are two thirds as high as wide. The height is a multiple of 4.
  return hasSquareCells_ ? width / 6 * 4 : width;
}

std::vector<Atlas::Chart> Atlas::charts(int segments) const {
  // The layout's aspect ratio, which mapHeight() applies, also gives the number of rows of quads.
  if (!isCube_) return {{{0, 0}, {1, 1}, segments, mapHeight(layout_, segments)}};
  std::vector<Chart> faces;
  for (const double row : {0, 1}) {
    for (const double column : {0, 1, 2}) {
      // A face spans a quarter of the equator, so it gets a quarter of the segments, rounded.
      faces.push_back({{(column + kGutter) / 3, (row + kGutter) / 2},
                       {(column + 1 - kGutter) / 3, (row + 1 - kGutter) / 2},
                       (segments + 2) / 4,
                       (segments + 2) / 4});
    }
  }
  return faces;
}

Uv Atlas::layoutAt(const Uv& uv) const {
  if (!isCube_) return uv;
  const auto [face, position] = faceAt(uv);
  const Vector3d direction = (face.centre + equiAngularWarp(position[0]) * face.right -
                              equiAngularWarp(position[1]) * face.centre.cross(face.right))
                                 .normalized();
  return uvOf(layout_, {direction.x(), direction.y(), direction.z()});
}

Vector3d Atlas::tangentAt(const Uv& uv, const SurfaceFrame& frame) const {
  if (!isCube_) return frame.east;
  const Vector3d right = faceAt(uv).face.right;
  return (right - frame.normal * frame.normal.dot(right)).normalized();
}

}  // namespace feltbake
