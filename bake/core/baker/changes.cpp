#include "baker/changes.hpp"

#include <nlohmann/json.hpp>

#include "config/describe.hpp"

namespace feltbake {
namespace {

struct KeyReach {
  Names keys;  ///< each covers the keys under it too
  BakeParts parts;
};

/// The first row that has a key holds for it. A key in no row reaches everything, so a new key is
/// safe until it is put in one.
std::vector<KeyReach> reachesOf(const Config& config) {
  using enum MapId;
  std::set<MapId> colored = {albedo};
  if (!config.decals.empty()) colored.insert(print);  // ink that dyes shows the felt's colour
  std::set<MapId> weathered = colored;
  weathered.insert({fiberDensity, napHeight, roughness, orm, inkMask, loftCover});
  if (config.mapping == Mapping::mesh) weathered.insert(height);  // its nap stands on the surface
  std::set<MapId> onSurface = everyMap();
  onSurface.erase(napLayers);
  // Decals have a say in how finely the other images are read.
  const bool hasImages = !config.felt.colorImage.path.empty() ||
                         !config.felt.densityImage.path.empty() ||
                         !config.nap.heightImage.path.empty();
  return {
      {{"felt.depthTint", "felt.fluorescence", "felt.highlight", "felt.highlightExponent",
        "felt.rimPaleness", "felt.sheen", "felt.sheenRoughness"},
       {{}, false}},
      {{"felt.roughness", "seam.roughness"}, {{roughness, orm}, false}},
      {{"felt.color", "felt.backColor", "seam.color", "wear.dirtColor"}, {colored, true}},
      {{"wear", "wet"}, {weathered, true}},
      {{"decals"}, {hasImages ? onSurface : std::set{albedo, print, inkMask, loftCover}, true}},
      {{"strays"}, {{}, true}},
      {{"loft.perCm2", "loft.heightMm", "loft.lengthMm", "loft.cling"}, {{loftCover}, true}},
      {{"nap.resolution", "nap.layers", "nap.tileMm", "nap.strands", "nap.strandLengthMm",
        "nap.curlRadiusMm"},
       {{napLayers}, false}},
      {{"resolution", "maps", "seam", "loft.lint", "felt.colorImage"}, {onSurface, true}},
  };
}

void findChangedKeys(const Json& from, const Json& to, const std::string& key, Names& changed) {
  if (from == to) return;
  if (!from.is_object() || !to.is_object() || from.size() != to.size())
    return changed.push_back(key);
  for (const auto& item : to.items()) {
    findChangedKeys(from.value(item.key(), Json::array({"absent"})), item.value(),
                    key.empty() ? item.key() : key + "." + item.key(), changed);
  }
}

}  // namespace

BakeParts partsChanged(std::string_view earlier, const Config& config) {
  Names keys;
  findChangedKeys(Json::parse(earlier), Json::parse(formatConfig(config)), "", keys);
  const std::vector<KeyReach> reaches = reachesOf(config);
  BakeParts changed{{}, false};
  for (const std::string& key : keys) {
    const auto reach = std::find_if(reaches.begin(), reaches.end(), [&](const KeyReach& row) {
      return std::any_of(row.keys.begin(), row.keys.end(), [&](const std::string& own) {
        return key == own || key.starts_with(own + ".");
      });
    });
    if (reach == reaches.end()) return {};
    changed.maps.insert(reach->parts.maps.begin(), reach->parts.maps.end());
    changed.hasFibres = changed.hasFibres || reach->parts.hasFibres;
  }
  return changed;
}

void copyMeasures(MapId id, const Material& from, Material& to) {
  if (id == MapId::height) to.heightRangeMm = from.heightRangeMm;
  if (id == MapId::napLayers) to.napMeanLight = from.napMeanLight;
  if (id == MapId::loftCover) {
    to.loftHeightMm = from.loftHeightMm;
    to.loftMeanCover = from.loftMeanCover;
  }
}

}  // namespace feltbake
