// Debug views: a baked map in false colour, and the marker at the texture's pivot.
// The shaders take three defines. FLOOR draws on the mesh's own surface instead of on shells, FLAT
// draws a flat image, and SHOW_ARRAY reads one layer of a texture array.
#include "studio/passes.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

Names definesFor(MapId id, const char* geometryDefine) {
  return id == MapId::napLayers ? Names{geometryDefine, "SHOW_ARRAY"} : Names{geometryDefine};
}

void setInspectUniforms(const GpuBake& bake, const Program& program, MapId id, int mip, int layer) {
  // These are the display styles of inspect.glsl, and the style for each PixelFormat.
  enum Style : std::uint8_t { kColor, kGrey, kRaw, kSigned, kVector };
  constexpr std::array<float, 5> kStyles = {kGrey, kSigned, kVector, kRaw, kColor};
  const Material& material = bake.material();
  // A signed map is shown at full saturation where its magnitude reaches this value.
  // `heightRangeMm` holds the lowest and the highest value of the height map.
  const float range = id == MapId::height
                          ? std::max({-material.heightRangeMm[0], material.heightRangeMm[1], 1e-3F})
                          : material.radiusMm;
  program.set("uInspectOptions", {kStyles[static_cast<std::size_t>(infoOf(id).format)],
                                  static_cast<float>(mip), static_cast<float>(layer), range});
}

}  // namespace

void InspectedMap::bind(const GpuBake& bake, MapId id) {
  if (id_ != id) {
    texture_ = uploadTexture(limitWidth(loadTexture(bake.source(), id), maxTextureWidth()),
                             mappingOf(id, bake.manifest().mapping));
    id_ = id;
  }
  texture_.bind(textureUnitOf("uInspectedMap"));
}

void drawMapOnMesh(const Frame& frame, MapId id) {
  // `frame.felt` is the runtime's state for this draw, and its use() binds a pair of shaders.
  const GlState state({.testsDepth = true, .culls = true});
  setInspectUniforms(frame.felt.bake,
                     frame.felt.use("shells.vert", "inspect.frag", definesFor(id, "FLOOR")), id,
                     frame.settings.debugMip, frame.settings.debugLayer);
  frame.felt.mesh.triangles.draw();
}

void drawFlatMap(const GpuBake& bake, Programs& programs, const GlMesh& quad, MapId id, int layer) {
  constexpr int kAutomaticMip = -1;
  setInspectUniforms(bake, programs.use("screen.vert", "inspect.frag", definesFor(id, "FLAT")), id,
                     kAutomaticMip, layer);
  quad.draw();
}

void drawPivotMarker(const Frame& frame, float exposure) {
  constexpr float kMarkerBrightness = 0.8F;  // The marker has this value after exposure.
  const GlState state({.blends = true, .culls = true});
  frame.felt.use("shells.vert", "marker.frag", {"FLOOR"})
      .set("uMarkerRadiance", {kMarkerBrightness / exposure});
  frame.felt.mesh.triangles.draw();
}

}  // namespace feltbake
