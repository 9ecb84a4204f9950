#pragma once

#include "export/common/atlas.hpp"

namespace feltbake {

/// A model's own mesh; or a grid over the surface, moved in and out by the height map, so that the
/// seam is real geometry.
struct ReliefMesh {
  std::vector<Vector3f> positionsMm;
  std::vector<Vector3f> normals;
  std::vector<Eigen::Vector4f> tangents;  ///< along u; the bitangent is w · normal × tangent
  std::vector<Vector2f> uvs;
  std::vector<Vector3f> ups;           ///< normals of the nominal surface
  std::vector<Uv> places;              ///< in Surface::layout()
  std::vector<std::uint32_t> indices;  ///< anticlockwise from outside
};

/// The maps that buildReliefMesh() needs, filtered for `segments`.
BakedSurface surfaceForMesh(const Bake& bake, int segments);

/// At `altitude` in the nap: Material::napSink is the felt's visible surface.
ReliefMesh buildReliefMesh(const BakedSurface& surface, const Atlas& atlas, int segments,
                           double altitude);

}  // namespace feltbake
