// The maps that a bake holds, and what each one means.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "texture/mips.hpp"

namespace feltbake {

enum class MapId {
  seamMask,
  seamDistance,
  seamTangent,
  albedo,
  fiberDensity,
  fiberDirection,
  microNormal,
  aoDepth,
  height,
  roughness,
  puttyMask,
  inkMask,
  napHeight,
  orm,
  loftCover,
  finishOrder,
  print,
  ownColor,
  napLayers,
};

/// All but napLayers cover the surface once.
inline constexpr int kSurfaceMaps = static_cast<int>(MapId::napLayers);

/// What a surface with no seam gives as the distance to one.
inline constexpr float kNoSeamMm = 1000;

/// What 0 and 1 stand for in each channel of `finishOrder`.
inline constexpr std::array<std::array<float, 2>, 4> kOrderRanges = {
    {{-1, 2}, {0, 2.5F}, {0, 8}, {-10, 5}}};

struct MapInfo {
  MapId id;
  std::string_view name;
  PixelFormat format;
  MipRule mipRule;
  std::string_view unit;
  std::array<std::string_view, 4> channels;
  std::string_view description;
  /// Its value everywhere in a bake that predates it. Those with none are in every bake.
  std::optional<std::array<float, 4>> fallback = {};
};

/// In the order of MapId.
std::span<const MapInfo> mapCatalog();
const MapInfo& infoOf(MapId id);
/// Null if there is none of that name.
const MapInfo* findMap(std::string_view name);

std::set<MapId> everyMap();
/// Throws if one is unknown.
std::set<MapId> mapsNamed(const Names& names);

/// How the edges of map `id` join in a bake with `mapping`.
inline Mapping mappingOf(MapId id, Mapping mapping) {
  return id == MapId::napLayers ? Mapping::tile : mapping;
}

}  // namespace feltbake
