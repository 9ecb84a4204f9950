#include "export/baked_surface.hpp"

#include "asset/shader_maps.hpp"
#include "base/portable_math.hpp"

namespace feltbake {

BakedSurface::BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids)
    : material_(bake.manifest.material),
      baked_(bake.manifest.mapping),
      panels_(portable::atan2(material_.panelTurn[1], material_.panelTurn[0])) {
  for (const MapId id : ids)
    maps_[id] = decodeTexture(limitWidth(loadTexture(bake, id), width * 3 / 2));
}

BakedSurface::Frame BakedSurface::frameAt(const Uv& uv) const {
  if (isSwatch()) {
    return {{(uv[0] - 0.5) * material_.mapSizeMm[0], (0.5 - uv[1]) * material_.mapSizeMm[1], 0},
            Eigen::Vector3d::UnitZ(),
            Eigen::Vector3d::UnitX()};
  }
  const Eigen::Vector3d normal(directionAt(Mapping::equirect, uv).data());
  const auto around = portable::sinCos(2 * kPi * uv[0]);
  return {normal * material_.radiusMm, normal, {around.sin, 0, around.cos}};
}

std::array<float, 4> BakedSurface::sample(MapId id, const Uv& uv) const {
  const bool isOctahedral = baked_ == Mapping::octahedral;
  return maps_.at(id).sample(baked_,
                             isOctahedral ? uvOf(baked_, directionAt(Mapping::equirect, uv)) : uv);
}

Eigen::Vector2d BakedSurface::slope(const Uv& uv) const {
  const std::array<float, 4> stored = sample(MapId::microNormal, uv);
  return Eigen::Vector2d(0.5 - stored[0], 0.5 - stored[1]) / std::max(stored[2] - 0.5, 0.05);
}

double BakedSurface::napHeightMm(const Uv& uv, double altitude) const {
  return value(MapId::height, uv) +
         (altitude - material_.napSink) * value(MapId::napHeight, uv) * material_.napHeightMm;
}

Uv BakedSurface::napUv(const Uv& uv, bool isFront) const {
  const double tileMm = material_.napTileMm;
  if (isSwatch())
    return {uv[0] * material_.mapSizeMm[0] / tileMm, uv[1] * material_.mapSizeMm[1] / tileMm};
  const Uv sheet = panels_.sheetOf(directionAt(Mapping::equirect, uv), isFront);
  return {sheet[0] * material_.radiusMm / tileMm, sheet[1] * material_.radiusMm / tileMm};
}

}  // namespace feltbake
