// Builds the mesh that an export draws, displaced to an altitude in the nap: 0 at its floor and 1
// at its top. `uv` is in the exported texture's atlas, and `layoutUv` is the same point in the
// surface's own UV layout, in which the bake's maps are sampled.
#include "export/common/relief_mesh.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {
namespace {

void addVertex(ReliefMesh& mesh, const BakedSurface& surface, const Atlas& atlas, const Uv& uv,
               double altitude) {
  const Uv layoutUv = atlas.layoutAt(uv);
  // Vertices that coincide, at a pole or where u wraps, use the same sample so that no crack opens.
  const bool isPole = surface.shape().layout().rowLengthFraction(layoutUv[1]) < 1e-6;
  // A surface with no period is a ball, on which u = 1 is the same meridian as u = 0.
  const bool isAtWrap = surface.shape().facts.periodMm == 0 && layoutUv[0] == 1;
  // `shared` is the UV of that common sample.
  const Uv shared = {isPole || isAtWrap ? 0 : layoutUv[0], layoutUv[1]};
  const SurfaceFrame frame = surface.frameAt(shared);
  const Vector3d normal =
      (frame.normal - (isPole ? Vector3d::Zero() : surface.gradient(shared))).normalized();
  const Vector3d tangent = atlas.tangentAt(uv, surface.frameAt(layoutUv));
  // BakedSurface::napHeightMm() is the height of `altitude` above the nominal surface.
  mesh.positionsMm.emplace_back(
      (frame.positionMm + frame.normal * surface.napHeightMm(shared, altitude)).cast<float>());
  mesh.normals.emplace_back(normal.cast<float>());
  mesh.tangents.emplace_back(
      (tangent - normal * tangent.dot(normal)).normalized().cast<float>().homogeneous());
  mesh.uvs.emplace_back(uv[0], uv[1]);
  mesh.baseNormals.emplace_back(frame.normal.cast<float>());
  mesh.layoutUvs.push_back(layoutUv);
}

void addTriangle(ReliefMesh& mesh, const std::array<std::uint32_t, 3>& corners) {
  // At a pole of the equirectangular layout, one triangle of each quad is degenerate.
  for (int i = 0; i < 3; ++i) {
    if (mesh.positionsMm[corners[i]] == mesh.positionsMm[corners[(i + 1) % 3]]) return;
  }
  mesh.indices.insert(mesh.indices.end(), corners.begin(), corners.end());
}

ReliefMesh buildModelMesh(const BakedSurface& surface, const DrawMesh& model, double altitude) {
  // Vertices at the same position rise by the same height, even if their charts differ, so that no
  // crack opens.
  std::map<std::array<float, 3>, float> napHeights;
  const auto napHeightAt = [&](const DrawVertex& v) -> float& {
    return napHeights[{v.positionMm.x(), v.positionMm.y(), v.positionMm.z()}];
  };
  for (const DrawVertex& v : model.vertices) {
    const Uv uv = {v.uv.x(), v.uv.y()};
    // The rise fades to zero where the felt has less than half its ordinary density of 0.5.
    napHeightAt(v) =
        std::max(napHeightAt(v), surface.value(MapId::napHeight, uv) *
                                     std::min(4 * surface.value(MapId::fiberDensity, uv), 1.0F));
  }
  // Material::napHeightMm is the nap's thickness, and `napHeights` holds unitless factors on it.
  const float riseMm = static_cast<float>(altitude) * surface.material().napHeightMm;
  ReliefMesh mesh;
  for (const DrawVertex& v : model.vertices) {
    const Vector3f normal = v.normal.normalized();
    const Vector3f east = v.east.normalized();
    mesh.positionsMm.emplace_back(v.positionMm + normal * (riseMm * napHeightAt(v)));
    mesh.normals.push_back(normal);
    mesh.tangents.emplace_back(east.x(), east.y(), east.z(), v.handedness);
    mesh.uvs.push_back(v.uv);
    mesh.layoutUvs.push_back({v.uv.x(), v.uv.y()});
  }
  mesh.baseNormals = mesh.normals;
  for (const Triangle& triangle : model.triangles) addTriangle(mesh, triangle);
  return mesh;
}

}  // namespace

BakedSurface surfaceForMesh(const Bake& bake, int segments) {
  // A model's vertices are irregular and its charts may be narrow, so it needs finer maps.
  constexpr int kModelWidth = 1024;
  return {bake,
          bake.manifest.mesh ? kModelWidth : segments,
          {MapId::height, MapId::napHeight, MapId::microNormal, MapId::albedo, MapId::fiberDensity,
           MapId::seamDistance, MapId::inkMask}};
}

ReliefMesh buildReliefMesh(const BakedSurface& surface, const Atlas& atlas, int segments,
                           double altitude) {
  if (surface.model() != nullptr) return buildModelMesh(surface, *surface.model(), altitude);
  ReliefMesh mesh;
  for (const auto& [from, to, columns, rows] : atlas.charts(segments)) {
    for (int row = 0; row <= rows; ++row) {
      for (int column = 0; column <= columns; ++column) {
        addVertex(mesh, surface, atlas,
                  {from[0] + (to[0] - from[0]) * column / columns,
                   from[1] + (to[1] - from[1]) * row / rows},
                  altitude);
        if (row == 0 || column == 0) continue;
        const auto here = static_cast<std::uint32_t>(mesh.uvs.size() - 1);
        const std::uint32_t above = here - columns - 1;
        addTriangle(mesh, {above - 1, here - 1, above});
        addTriangle(mesh, {above, here - 1, here});
      }
    }
  }
  return mesh;
}

}  // namespace feltbake
