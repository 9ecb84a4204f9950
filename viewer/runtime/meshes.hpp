// Generates the built-in shapes on which a ball's or a swatch's maps can be drawn.
#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "base/enum_names.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// `top` is a spinning top, whose sharp tips and rim are a hard case for shells.
enum class MeshShape : std::uint8_t { sphere, plane, cube, top };
inline Names namesOf(MeshShape) {
  return {"sphere", "plane", "cube", "top"};
}

struct MeshSettings {
  std::optional<MeshShape> shape;  ///< If empty, a ball gets a sphere and a swatch gets a plane.
  int segmentsU = 128;             ///< The number of quads around the axis, or along a face's u.
  int segmentsV = 128;             ///< The number of quads from top to bottom, or along a face's v.

  bool operator==(const MeshSettings&) const = default;
};

/// A vertex, with its fields in the order of the attributes of shaders/shells.vert.
struct MeshVertex {
  Eigen::Vector3f positionMm;
  Eigen::Vector3f normal;
  Eigen::Vector3f east;  ///< The unit tangent in the direction of increasing u.
  Eigen::Vector2f uv;
  float curvatureRadiusMm;  ///< The smallest radius of curvature at this vertex.
};

/// A closed mesh, whose triangles are anticlockwise when seen from outside. Vertices at the same
/// position either have the same normal, or have normals that fan around a sharp edge. Shells that
/// are offset along the normals are therefore closed too.
struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  float radiusMm = 0;          ///< Half of the nominal width, which feltview's --ball-px sets.
  float boundingRadiusMm = 0;  ///< The distance from the centre to the furthest vertex.
  float vertexSpacingMm = 0;   ///< The typical length of an edge.
};

/// Builds a shape. The sphere has the ball's radius, and the other shapes are as wide as the maps.
Mesh buildMesh(const MeshSettings& settings, const Material& material);

}  // namespace feltbake
