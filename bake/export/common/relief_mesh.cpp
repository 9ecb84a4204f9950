#include "export/common/relief_mesh.hpp"

namespace feltbake {

BakedSurface surfaceForMesh(const Bake& bake, int segments) {
  return {bake,
          segments,
          {MapId::height, MapId::napHeight, MapId::microNormal, MapId::albedo, MapId::fiberDensity,
           MapId::seamDistance, MapId::inkMask}};
}

ReliefMesh buildReliefMesh(const BakedSurface& surface, int segments, double altitude) {
  const auto isPoleAt = [&](double v) { return surface.shape().rowShare(v) == 0; };
  const bool isClosed = surface.shape().periodMm() == 0;
  const int rows = mapHeight(surface.layout(), segments);
  ReliefMesh mesh;
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= segments; ++column) {
      const Uv uv = {static_cast<double>(column) / segments, static_cast<double>(row) / rows};
      // Vertices that meet, at a pole or at the cut, take their place from the same sample.
      const bool isPole = isPoleAt(uv[1]);
      const Uv shared = {isPole || (isClosed && column == segments) ? 0 : uv[0], uv[1]};
      const BakedSurface::Frame frame = surface.frameAt(shared);
      const Eigen::Vector2d slope = isPole ? Eigen::Vector2d::Zero() : surface.slope(shared);
      const Eigen::Vector3d normal =
          (frame.normal - slope.x() * frame.east - slope.y() * frame.normal.cross(frame.east))
              .normalized();
      const Eigen::Vector3d east = surface.frameAt(uv).east;
      mesh.positionsMm.emplace_back(
          (frame.positionMm + frame.normal * surface.napHeightMm(shared, altitude)).cast<float>());
      mesh.normals.emplace_back(normal.cast<float>());
      mesh.tangents.emplace_back(
          (east - normal * east.dot(normal)).normalized().cast<float>().homogeneous());
      mesh.uvs.emplace_back(uv[0], uv[1]);
      if (row == rows || column == segments) continue;

      const auto here = static_cast<std::uint32_t>(mesh.uvs.size() - 1);
      const std::uint32_t below = here + segments + 1;
      if (!isPole) mesh.indices.insert(mesh.indices.end(), {here, below, here + 1});
      if (!isPoleAt((row + 1.0) / rows))
        mesh.indices.insert(mesh.indices.end(), {here + 1, below, below + 1});
    }
  }
  return mesh;
}

}  // namespace feltbake
