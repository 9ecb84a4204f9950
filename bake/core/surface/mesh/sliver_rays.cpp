#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {

RayCaster withSliverRays(RayCaster rays) {
  return [rays = std::move(rays)](const DrawMesh& mesh) -> RayTest {
    const auto cornersMm = [&mesh](std::uint32_t triangle) {
      return cornersOf(mesh.vertices, mesh.triangles[triangle], &DrawVertex::positionMm);
    };
    if (!needsTurnedBoxes(mesh.triangles.size(), cornersMm)) return rays(mesh);
    return [tree = BoxTree(mesh.triangles.size(), cornersMm), cornersMm](Vec3 fromMm, Vec3 way,
                                                                         const RayFilter& canStop) {
      return tree.anyAlong(fromMm, way, kFar, [&](std::uint32_t triangle) {
        return canStop(triangle) && rayMeets(fromMm, way, cornersMm(triangle)) > 0;
      });
    };
  };
}

}  // namespace feltbake::meshing
