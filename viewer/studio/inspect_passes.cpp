#include "studio/passes.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

Names definesFor(MapId id, const char* place) {
  return id == MapId::napLayers ? Names{place, "SHOW_ARRAY"} : Names{place};
}

void showMap(const GpuBake& bake, const Program& program, MapId id, int mip, int layer) {
  // The styles of inspect.glsl, in the order of PixelFormat: grey, signed, vector, raw, colour.
  constexpr std::array<float, 5> kStyles = {1, 3, 4, 2, 0};
  const Material& material = bake.material();
  const float range = id == MapId::height
                          ? std::max({-material.heightRangeMm[0], material.heightRangeMm[1], 1e-3F})
                          : material.radiusMm;
  program.set("uShow", {kStyles[static_cast<std::size_t>(infoOf(id).format)],
                        static_cast<float>(mip), static_cast<float>(layer), range});
}

}  // namespace

void InspectedMap::bind(const GpuBake& bake, MapId id) {
  if (id_ != id) {
    texture_ = uploadTexture(limitWidth(loadTexture(bake.source(), id), maxTextureWidth()),
                             mappingOf(id, bake.manifest().mapping));
    id_ = id;
  }
  texture_.bind(unitOf("uShown"));
}

void drawMapOnMesh(const Frame& frame, MapId id) {
  const GlState state({.testsDepth = true, .culls = true});
  showMap(frame.felt.bake, frame.felt.use("shells.vert", "inspect.frag", definesFor(id, "FLOOR")),
          id, frame.settings.debugMip, frame.settings.debugLayer);
  frame.felt.mesh.triangles.draw();
}

void drawFlatMap(const GpuBake& bake, Programs& programs, const GlMesh& quad, MapId id, int layer) {
  showMap(bake, programs.use("screen.vert", "inspect.frag", definesFor(id, "FLAT")), id, -1, layer);
  quad.draw();
}

void drawPivotMarker(const Frame& frame, float exposure) {
  const GlState state({.blends = true, .culls = true});
  frame.felt.use("shells.vert", "marker.frag", {"FLOOR"}).set("uMarkerRadiance", {0.8F / exposure});
  frame.felt.mesh.triangles.draw();
}

}  // namespace feltbake
