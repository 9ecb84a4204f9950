// The catalogue of the maps in a bake, with each map's format and meaning.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "texture/mips.hpp"

namespace feltbake {

enum class MapId {
  seamMask,      ///< The coverage of an ideal seam of constant width.
  seamDistance,  ///< The signed distance to the seam's centreline, in mm.
  seamTangent,   ///< The direction of the seam at its nearest point.
  albedo,
  fiberDensity,    ///< 0.5 is the density of the nap tile, and 0 is bare.
  fiberDirection,  ///< The lay.
  microNormal,     ///< The tangent-space normal of `height`.
  aoDepth,         ///< Ambient occlusion at the base of the fibres; 1 is unoccluded.
  height,          ///< The displacement from the nominal surface, in mm.
  roughness,
  puttyMask,    ///< The coverage of the real putty, with its irregular edges.
  inkMask,      ///< The coverage of the decals.
  napHeight,    ///< The nap's thickness, as a fraction of Material::napHeightMm.
  orm,          ///< Occlusion, roughness and metalness.
  loftCover,    ///< The coverage of the loft's fibres, from straight above.
  finishOrder,  ///< The four finish masks: dye, wear, dirt and water.
  print,        ///< The decals' ink before any wear.
  ownColor,     ///< Colours from an image or a model, which replace felt.color.
  napLayers,    ///< The repeating nap tile, as an array texture.
};

/// The number of maps that cover the surface, which is every map except napLayers.
inline constexpr int kSurfaceMaps = static_cast<int>(MapId::napLayers);

/// The seam distance on a surface that has no seam.
inline constexpr float kNoSeamMm = 1000;

/// The mask values that 0 and 1 represent in each channel of the `finishOrder` map. The masks
/// say how strongly a texel takes dye, wear, dirt and water.
inline constexpr std::array<std::array<float, 2>, 4> kFinishMaskRanges = {
    {{-1, 2}, {0, 2.5F}, {0, 8}, {-10, 5}}};

struct MapInfo {
  MapId id;
  std::string_view name;
  PixelFormat format;
  MipRule mipRule;  ///< How texels are averaged into the smaller mip levels.
  std::string_view unit;
  std::array<std::string_view, 4> channels;  ///< The name of each channel, for the manifest.
  std::string_view description;
  /// The constant value to use for an older bake that lacks this map. A map with no fallback is
  /// present in every bake.
  std::optional<std::array<float, 4>> fallback = {};
  /// The power of two, in the map's unit, to which a half-float map is rounded. It is 0 for others.
  float step = 0;
};

/// Returns every map, in the order of MapId.
std::span<const MapInfo> mapCatalog();
const MapInfo& infoOf(MapId id);
/// Returns the map called `name`, or null if there is none.
const MapInfo* findMap(std::string_view name);

std::set<MapId> everyMap();
/// Returns the maps with these names. Throws if a name is unknown.
std::set<MapId> mapsNamed(const Names& names);

/// Returns the mapping of map `id` in a bake that uses `mapping`. The nap tile always repeats.
inline Mapping mappingOf(MapId id, Mapping mapping) {
  return id == MapId::napLayers ? Mapping::tile : mapping;
}

/// Rebuilds the mip levels of map `id`, in a bake that uses `mapping`, from its level 0.
void buildMips(Texture& texture, MapId id, Mapping mapping);

}  // namespace feltbake
