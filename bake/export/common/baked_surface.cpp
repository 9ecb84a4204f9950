// Samples a bake's maps at points of its surface, for the exports that build a mesh.
#include "export/common/baked_surface.hpp"

#include "base/threads.hpp"
#include "texture/resample.hpp"

namespace feltbake {

SampledMap::SampledMap(Texture texture) : shape_(texture.shape) {
  if (infoOf(shape_.format).channelBytes == 1) {
    bytes_ = std::move(texture.levels[0]);
    decoded_ = valuesByByte(shape_.format);
  } else {
    decoded_ = decodeTexture(texture);
  }
}

Vector2d BakedSurface::Point::slope() {
  // The map stores a tangent-space normal as 0.5 + n / 2, and the slope is -n.xy / n.z. The minimum
  // of z keeps the slope finite.
  const std::array<float, 4> stored = sample(MapId::microNormal);
  return Vector2d(0.5 - stored[0], 0.5 - stored[1]) / std::max(stored[2] - 0.5, 0.05);
}

BakedSurface::BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids)
    : material_(bake.manifest.material),
      model_(loadMesh(bake)),
      shape_(surfaceOf(bake.manifest, model_)) {
  forEachIndex(ids.size(), [&](std::size_t i) {
    const MapId id = ids.begin()[i];
    // Mip levels halve in width, so a limit of 1.5 times `width` selects the level nearest to it.
    maps_[static_cast<std::size_t>(id)] =
        SampledMap(limitWidth(loadTexture(bake, id), width * 3 / 2));
  });
}

std::array<float, 4> BakedSurface::sample(MapId id, const Uv& uv) const {
  return Point(*this, shape_->layout().mapUvOf(uv)).sample(id);
}

Vector3d BakedSurface::gradient(const Uv& uv) const {
  const Vector2d slope = Point(*this, shape_->layout().mapUvOf(uv)).slope();
  const SurfaceFrame frame = frameAt(uv);
  return slope.x() * frame.east + slope.y() * frame.normal.cross(frame.east);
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
