// The table of maps. A row is {id, name, format, mip rule, unit, channels, description, fallback,
// rounding step}.
//
// The mip rule says how texels are averaged into smaller levels. The fallback is the constant that
// stands in for a map that an older bake lacks. A channel named "one" is always 1. In the
// descriptions, "share" means fraction.
#include "outputs/catalog.hpp"

namespace feltbake {
namespace {

// These strings are written to every manifest, so changing one changes the bytes of a bake.
// clang-format off
constexpr std::array<MapInfo, kSurfaceMaps + 1> kMaps = {{
    {MapId::seamMask, "seamMask", PixelFormat::r8, MipRule::mean, "fraction", {"coverage"},
     "Share of the texel that the ideal seam covers"},
    {MapId::seamDistance, "seamDistance", PixelFormat::r16f, MipRule::mean, "mm", {"distance"},
     "Distance along the sphere to the seam's centreline; positive on the panel that holds +Z", {}, 1 / 64.0F},
    {MapId::seamTangent, "seamTangent", PixelFormat::rg16f, MipRule::direction, "unit vector",
     {"east", "north"},
     "Direction of the seam at its nearest point, carried along the sphere to the texel", {}, 1 / 256.0F},
    {MapId::albedo, "albedo", PixelFormat::rgba8Srgb, MipRule::mean, "reflectance",
     {"red", "green", "blue", "one"},
     "Felt, seam, ink and dirt, without lighting"},
    {MapId::fiberDensity, "fiberDensity", PixelFormat::r8, MipRule::mean, "fraction", {"density"},
     "How thick the fibres stand: 0.5 is the nap as baked, 0 is bare"},
    {MapId::fiberDirection, "fiberDirection", PixelFormat::rg16f, MipRule::direction, "unit vector",
     {"east", "north"},
     "Lay of the fibres; its sign means nothing", {}, 1 / 64.0F},
    {MapId::microNormal, "microNormal", PixelFormat::rgba8, MipRule::normal,
     "unit vector, as 0.5 + 0.5 n", {"east", "north", "outward", "one"},
     "Tangent-space normal of felt, shoulders and seam"},
    {MapId::aoDepth, "aoDepth", PixelFormat::r8, MipRule::mean, "fraction", {"visibility"},
     "Occlusion at the fibres' base: 1 is open, 0 is shut in"},
    {MapId::height, "height", PixelFormat::r16f, MipRule::mean, "mm", {"height"},
     "Surface height against the nominal radius", {}, 1 / 256.0F},
    {MapId::roughness, "roughness", PixelFormat::r8, MipRule::mean, "fraction", {"roughness"},
     "Perceptual roughness"},
    {MapId::puttyMask, "puttyMask", PixelFormat::r8, MipRule::mean, "fraction", {"coverage"},
     "Share of the texel where the seam's putty shows, with its wandering width and ragged edges"},
    {MapId::inkMask, "inkMask", PixelFormat::r8, MipRule::mean, "fraction", {"coverage"},
     "Share of the texel that decals print on"},
    {MapId::napHeight, "napHeight", PixelFormat::r8, MipRule::mean, "fraction", {"height"},
     "Thickness of the nap, as a share of material.napHeightMm"},
    {MapId::orm, "orm", PixelFormat::rgba8, MipRule::mean, "fraction",
     {"visibility", "roughness", "metalness", "one"},
     "aoDepth, roughness and a metalness of 0, packed as stock materials read them", {{1, 0.9F, 0, 1}}},
    {MapId::loftCover, "loftCover", PixelFormat::r8, MipRule::mean, "fraction", {"coverage"},
     "Share of the texel that the loft's fibres cover, seen from straight above", {{0, 0, 0, 0}}},
    {MapId::finishOrder, "finishOrder", PixelFormat::rgba8, MipRule::mean, "fraction",
     {"(dye + 1) / 3", "rubbed / 2.5", "soiled / 8", "(wetted + 10) / 15"},
     "How soon and how much each place takes dye, wear, dirt and water, whatever the finish", {{1 / 3.0F, 0.4F, 0.1F, 2 / 3.0F}}},
    {MapId::print, "print", PixelFormat::rgba8Srgb, MipRule::mean, "reflectance", {"red", "green", "blue", "coverage"},
     "The decals' ink before any wear, premultiplied", {{0, 0, 0, 0}}},
    {MapId::ownColor, "ownColor", PixelFormat::rgba8Srgb, MipRule::mean, "reflectance", {"red", "green", "blue", "coverage"},
     "Colours from felt.colorImage or a model, which the finish's do not replace; premultiplied", {{0, 0, 0, 0}}},
    {MapId::napLayers, "napLayers", PixelFormat::rgba8, MipRule::mean, "fraction",
     {"coverage", "(128 + 127 coverage cos 2θ) / 255", "(128 + 127 coverage sin 2θ) / 255",
      "coverage × sky visibility"},
     "The repeating volume of strands, lowest layer first; θ runs from +u toward +v"},
}};
// clang-format on

}  // namespace

std::span<const MapInfo> mapCatalog() {
  return kMaps;
}

const MapInfo& infoOf(MapId id) {
  return kMaps[static_cast<std::size_t>(id)];
}

void buildMips(Texture& texture, MapId id, Mapping mapping) {
  buildMips(texture, infoOf(id).mipRule, mappingOf(id, mapping), infoOf(id).step);
}

std::set<MapId> everyMap() {
  std::set<MapId> ids;
  for (const MapInfo& map : kMaps) ids.insert(map.id);
  return ids;
}

std::set<MapId> mapsNamed(const Names& names) {
  Names known;
  for (const MapInfo& map : kMaps) known.emplace_back(map.name);
  std::set<MapId> ids;
  for (const std::string& name : names) {
    const MapInfo* map = findMap(name);
    if (map == nullptr) {
      throw inputError("no map is called \"{}\"; the nearest is \"{}\", of {}", name,
                       nearestName(name, known), join(known));
    }
    ids.insert(map->id);
  }
  return ids;
}

const MapInfo* findMap(std::string_view name) {
  for (const MapInfo& map : kMaps) {
    if (map.name == name) return &map;
  }
  return nullptr;
}

}  // namespace feltbake
