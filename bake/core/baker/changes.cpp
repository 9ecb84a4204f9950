// Maps each config key to the outputs that depend on it.
//
// The nap is the dense, matted layer of fibres. The loft is the sparse, loose fibres above the nap.
// Strays are the few long fibres that stand clear of the felt.
#include "baker/changes.hpp"

#include <nlohmann/json.hpp>

#include "config/describe.hpp"

namespace feltbake {
namespace {

/// The parts of a bake that depend on a group of config keys.
struct KeyDependency {
  Names keys;  ///< A section's name stands for all of its keys.
  BakeParts parts;
};

/// Returns the dependency table. The first row that matches a key applies. A key that matches no
/// row invalidates the whole bake, so forgetting to add a new key is safe.
std::vector<KeyDependency> dependenciesOf(const Config& config) {
  using enum MapId;
  // `colored` is the maps that depend on a colour, and `weathered` those that wear or water change.
  std::set<MapId> colored = {albedo};
  // Dye-blended ink depends on the felt's colour.
  if (!config.decals.empty()) colored.insert(print);
  std::set<MapId> weathered = colored;
  weathered.insert({fiberDensity, napHeight, roughness, orm, inkMask, loftCover});
  // A model's height includes the nap's thickness.
  if (config.mapping == Mapping::mesh) weathered.insert(height);
  std::set<MapId> surfaceMaps = everyMap();
  surfaceMaps.erase(napLayers);
  // Decals affect the resolution at which the other images are read.
  const bool hasImages = !config.felt.colorImage.path.empty() ||
                         !config.felt.densityImage.path.empty() ||
                         !config.nap.heightImage.path.empty();
  // A row is {keys, {maps to bake again, whether the fibres must be grown again}}.
  return {
      {{"felt.depthTint", "felt.fluorescence", "felt.highlight", "felt.highlightExponent",
        "felt.rimPaleness", "felt.sheen", "felt.sheenRoughness"},
       {{}, false}},
      {{"felt.roughness", "seam.roughness"}, {{roughness, orm}, false}},
      {{"felt.color", "felt.backColor", "seam.color", "wear.dirtColor"}, {colored, true}},
      {{"wear", "wet"}, {weathered, true}},
      {{"decals"}, {hasImages ? surfaceMaps : std::set{albedo, print, inkMask, loftCover}, true}},
      {{"strays"}, {{}, true}},
      {{"loft.perCm2", "loft.heightMm", "loft.lengthMm", "loft.cling"}, {{loftCover}, true}},
      {{"nap.resolution", "nap.layers", "nap.tileMm", "nap.strands", "nap.strandLengthMm",
        "nap.curlRadiusMm", "nap.shadow"},
       {{napLayers}, false}},
      {{"resolution", "maps", "seam", "loft.lint", "felt.colorImage", "felt.grain", "felt.grainMm"},
       {surfaceMaps, true}},
  };
}

/// Appends to `changed` the dotted name of each value under `key` that differs.
void findChangedKeys(const Json& from, const Json& to, const std::string& key, Names& changed) {
  if (from == to) return;
  if (!from.is_object() || !to.is_object() || from.size() != to.size())
    return changed.push_back(key);
  for (const auto& item : to.items()) {
    // The placeholder for a key that `from` lacks equals no real value, so it counts as changed.
    findChangedKeys(from.value(item.key(), Json::array({"absent"})), item.value(),
                    key.empty() ? item.key() : key + "." + item.key(), changed);
  }
}

}  // namespace

BakeParts partsChanged(std::string_view earlier, const Config& config) {
  Names keys;
  findChangedKeys(Json::parse(earlier), Json::parse(formatConfig(config)), "", keys);
  const std::vector<KeyDependency> dependencies = dependenciesOf(config);
  BakeParts changed{{}, false};
  for (const std::string& key : keys) {
    const auto dependency =
        std::find_if(dependencies.begin(), dependencies.end(), [&](const KeyDependency& row) {
          return std::any_of(row.keys.begin(), row.keys.end(), [&](const std::string& rowKey) {
            return key == rowKey || key.starts_with(rowKey + ".");
          });
        });
    // A default BakeParts is the whole bake, and not an empty set.
    if (dependency == dependencies.end()) return {};
    changed.maps.insert(dependency->parts.maps.begin(), dependency->parts.maps.end());
    changed.hasFibres = changed.hasFibres || dependency->parts.hasFibres;
  }
  return changed;
}

void copyMeasuredConstants(MapId id, const Material& from, Material& to) {
  if (id == MapId::height) to.heightRangeMm = from.heightRangeMm;
  if (id == MapId::napLayers) to.napMeanLight = from.napMeanLight;
  if (id == MapId::loftCover) {
    to.loftHeightMm = from.loftHeightMm;
    to.loftMeanCover = from.loftMeanCover;
  }
}

}  // namespace feltbake
