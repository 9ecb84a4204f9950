// Implements the live finish: the colours, wear, dirt, dust and water that shaders can change after
// a bake. `felt.backColor` is the colour of the second of a ball's two panels. The finishOrder map
// holds the masks that say how strongly each texel takes dye, wear, dirt and water.
#include "shading/live_finish.hpp"

#include <nlohmann/json.hpp>

#include "config/load.hpp"
#include "config/parameters.hpp"

namespace feltbake {
namespace {

/// Where one key of the finish is stored in the matrix `uFinish`. Each column holds a linear
/// colour in its first three rows, and an amount in its last row.
struct FinishSlot {
  std::string_view key;
  std::size_t offset;                 ///< The index of the first element, in column-major order.
  std::string_view fallbackKey = {};  ///< The key whose colour is used if this colour is null.
};

constexpr std::array<FinishSlot, 8> kFinishSlots = {{
    {"felt.color", 0},
    {"felt.backColor", 4, "felt.color"},
    {"seam.color", 8},
    {"wear.amount", 3},
    {"wear.dirt", 7},
    {"wear.dust", 11},
    {"wear.dirtColor", 12},
    {"wet.amount", 15},
}};

const FinishSlot& finishSlotOf(std::string_view key) {
  return *std::find_if(kFinishSlots.begin(), kFinishSlots.end(),
                       [&](const FinishSlot& slot) { return slot.key == key; });
}

/// Returns the finish's keys as Parameters, each of which refers to one field of `config`.
std::vector<Parameter> finishParameters(Config& config) {
  std::vector<Parameter> table = parametersOf(config);
  std::erase_if(table, [](const Parameter& p) { return !contains(finishKeys(), p.key); });
  return table;
}

Json finishAsJson(Config config) {
  Json values = Json::object();
  for (const Parameter& parameter : finishParameters(config))
    values[parameter.key] = valueOf(parameter);
  return values;
}

void requireFinishKey(const std::string& key) {
  if (contains(finishKeys(), key)) return;
  Config config;
  const std::vector<Parameter> all = parametersOf(config);
  if (key.starts_with("decals") ||
      std::any_of(all.begin(), all.end(), [&](const Parameter& p) { return p.key == key; })) {
    throw inputError("--set: {} needs a new bake; only these keys can change without one: {}", key,
                     join(finishKeys()));
  }
  throw inputError("--set: unknown key {}; the nearest is \"{}\"", quoteJson(key),
                   nearestName(key, finishKeys()));
}

}  // namespace

const Names& finishKeys() {
  static const Names keys = [] {
    Names names;
    for (const FinishSlot& slot : kFinishSlots) names.emplace_back(slot.key);
    return names;
  }();
  return keys;
}

Json bakedValue(const Manifest& manifest, const std::string& key) {
  const Json config = Json::parse(manifest.config, nullptr, /*allow_exceptions=*/false);
  const Json::json_pointer path(fmt::format("/{}", join(split(key, '.'), "/")));
  return config.contains(path) && config[path] != Json("") ? config[path] : Json();
}

Config withFinishOf(Config config, Config other) {
  const std::vector<Parameter> from = finishParameters(other);
  for (std::size_t i = 0; const Parameter& parameter : finishParameters(config))
    assignValue(parameter, valueOf(from[i++]));
  return config;
}

LiveFinish::LiveFinish(const Bake& bake)
    : hasFinishOrder(hasMap(bake, MapId::finishOrder)),
      hasPrint(hasFinishOrder && !bakedValue(bake.manifest, "decals").empty()),
      hasOwnColors(hasFinishOrder &&
                   (bake.manifest.mesh || !bakedValue(bake.manifest, "felt.colorImage").empty())) {
  for (const Parameter& parameter : finishParameters(baked_))
    assignValue(parameter, bakedValue(bake.manifest, parameter.key));
  if (hasFinishOrder) return;
  // An older bake has no finish masks, so these keys are fixed in its maps. The amounts in `baked_`
  // are set to 0, so that the shaders do not apply them a second time.
  fixedKeys_ = {"felt.color", "felt.backColor", "seam.color", "wear.amount", "wear.dirt"};
  if (baked_.wetAmount > 0) fixedKeys_.emplace_back("wet.amount");
  baked_.wear.amount = baked_.wear.dirt = baked_.wetAmount = 0;
}

Config LiveFinish::changedBy(const Names& settings,
                             const std::function<void(const std::string&)>& onFixed) const {
  ConfigBuilder builder;
  builder.applyText(asBytes(finishAsJson(baked_).dump()), "the bake's config", "");
  Names refused;
  for (const std::string& setting : settings) {
    const std::string key(trimSpaces(setting.substr(0, setting.find('='))));
    requireFinishKey(key);
    if (contains(fixedKeys_, key)) {
      // The value is still validated, although it is not used.
      ConfigBuilder().applySetting(setting);
      refused.push_back(key);
    } else {
      builder.applySetting(setting);
    }
  }
  if (!refused.empty()) {
    onFixed(fmt::format("this bake is from before 1.2, so its {} cannot change: bake it again",
                        join(refused, " and ")));
  }
  // Only the finish of this config is used, so the checks of a whole config are skipped.
  return builder.unchecked();
}

Names LiveFinish::defines() const {
  // LIVE makes the finish a uniform. BAKED_WEATHER is the wear, dirt, dust and water that the maps
  // already show. ORDER_MAP, PRINT_MAP and OWN_MAP say that the host binds the finish's masks, the
  // decals, and the colours from a model or an image.
  Names names = {
      "LIVE", fmt::format("BAKED_WEATHER vec4({:.9f}, {:.9f}, {:.9f}, {:.9f})", baked_.wear.amount,
                          baked_.wear.dirt, baked_.wear.dust, baked_.wetAmount)};
  if (hasFinishOrder) names.emplace_back("ORDER_MAP");
  if (hasPrint) names.emplace_back("PRINT_MAP");
  if (hasOwnColors) names.emplace_back("OWN_MAP");
  return names;
}

Json LiveFinish::describe() const {
  Config config = baked_;
  Json keys = Json::object();
  for (const Parameter& parameter : finishParameters(config)) {
    Json& key = keys[parameter.key];
    const FinishSlot& slot = finishSlotOf(parameter.key);
    key = {{"value", valueOf(parameter)},
           {"isFixed", contains(fixedKeys_, parameter.key)},
           {"type", parameter.isColor() ? "color" : "number"},
           {"offset", slot.offset}};
    if (!parameter.isColor()) key.update({{"low", parameter.low}, {"high", parameter.high}});
    if (!slot.fallbackKey.empty()) key["fallback"] = slot.fallbackKey;
  }
  return keys;
}

std::array<float, 16> finishMatrix(const Config& config) {
  std::array<float, 16> matrix{};
  const auto putColor = [&](std::string_view key, const SrgbColor& color) {
    std::copy_n(linearFromSrgb(color).begin(), 3, &matrix[finishSlotOf(key).offset]);
  };
  const auto putAmount = [&](std::string_view key, double amount) {
    matrix[finishSlotOf(key).offset] = static_cast<float>(amount);
  };
  putColor("felt.color", config.felt.color);
  putColor("felt.backColor", config.felt.backColor.value_or(config.felt.color));
  putColor("seam.color", config.seam.color);
  putColor("wear.dirtColor", config.wear.dirtColor);
  putAmount("wear.amount", config.wear.amount);
  putAmount("wear.dirt", config.wear.dirt);
  putAmount("wear.dust", config.wear.dust);
  putAmount("wet.amount", config.wetAmount);
  return matrix;
}

}  // namespace feltbake
