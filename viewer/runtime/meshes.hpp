#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "base/enum_names.hpp"
#include "outputs/material.hpp"

namespace feltbake {

enum class MeshShape : std::uint8_t { sphere, plane, cube, top };
inline Names namesOf(MeshShape) {
  return {"sphere", "plane", "cube", "top"};
}

struct MeshSettings {
  std::optional<MeshShape> shape;  ///< If empty, a ball gets a sphere and a swatch gets a plane.
  int segmentsU = 128;
  int segmentsV = 128;

  bool operator==(const MeshSettings&) const = default;
};

/// Laid out as shaders/shells.vert takes it.
struct MeshVertex {
  Eigen::Vector3f positionMm;
  Eigen::Vector3f normal;
  Eigen::Vector3f east;  ///< unit, square to the normal, toward growing u
  Eigen::Vector2f uv;
  float bendMm;  ///< radius of the sharpest curvature here
};

/// Closed, with its triangles anticlockwise from outside. Vertices that share a position share a
/// normal, or fan round an edge, so shells pushed out along the normals stay closed too.
struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  float radiusMm = 0;  ///< half the nominal width, which --ball-px measures
  float reachMm = 0;   ///< from the centre to the furthest vertex
  float vertexMm = 0;  ///< typical distance between vertices
};

/// The sphere has the ball's radius; the rest are as wide as
/// the maps.
Mesh buildMesh(const MeshSettings& settings, const Material& material);

}  // namespace feltbake
