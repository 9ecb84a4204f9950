// Samples a bake's maps at points of its surface, for the exports that build a mesh.
#include "export/common/baked_surface.hpp"

#include "texture/resample.hpp"

namespace feltbake {

BakedSurface::BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids)
    : material_(bake.manifest.material),
      model_(loadMesh(bake)),
      shape_(surfaceOf(bake.manifest, model_)) {
  // Mip levels halve in width, so a limit of 1.5 times `width` selects the level nearest to it.
  for (const MapId id : ids)
    maps_[id] = decodeTexture(limitWidth(loadTexture(bake, id), width * 3 / 2));
}

std::array<float, 4> BakedSurface::sample(MapId id, const Uv& uv) const {
  // `facts.mapping` is the maps' projection, which may differ from the layout's: on an octahedral
  // bake, mapUvOf() converts from equirectangular UVs.
  return maps_.at(id).sample(shape_->facts.mapping, shape_->layout().mapUvOf(uv));
}

Vector3d BakedSurface::gradient(const Uv& uv) const {
  const std::array<float, 4> stored = sample(MapId::microNormal, uv);
  const SurfaceFrame frame = frameAt(uv);
  // The map stores a tangent-space normal as 0.5 + n / 2, and the slope is -n.xy / n.z. The minimum
  // of z keeps the slope finite.
  return ((0.5 - stored[0]) * frame.east + (0.5 - stored[1]) * frame.normal.cross(frame.east)) /
         std::max(stored[2] - 0.5, 0.05);
}

double BakedSurface::napHeightMm(const Uv& uv, double altitude) const {
  // The height map gives the visible surface, which lies napSink of the way up the nap. The
  // napHeight map scales the nap's thickness.
  return value(MapId::height, uv) +
         (altitude - material_.napSink) * value(MapId::napHeight, uv) * material_.napHeightMm;
}

Uv BakedSurface::napUv(const Uv& uv, bool isFrontPanel) const {
  // This is the point's position on its panel, when the panel is laid out flat.
  const Uv sheetMm = shape_->sheets()->sheetMmOf(uv, isFrontPanel);
  return {sheetMm[0] / material_.napTileMm, sheetMm[1] / material_.napTileMm};
}

}  // namespace feltbake
