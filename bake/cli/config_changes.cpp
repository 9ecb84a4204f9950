#include "cli/config_changes.hpp"

#include "base/limits.hpp"
#include "config/describe.hpp"

namespace feltbake {
namespace {

/// Adds each value under `node` to the object `flat`, by its dotted key. A list of plain values,
/// such as a vector, counts as one value.
void flattenInto(Json& flat, const Json& node, const std::string& key) {
  if (!node.is_object() && !(key == "decals" && node.is_array())) {
    flat[key] = node;
    return;
  }
  for (const auto& item : node.items())
    flattenInto(flat, item.value(), key.empty() ? item.key() : key + "." + item.key());
}

Json flatConfig(std::string_view text) {
  Json flat = Json::object();
  flattenInto(flat, Json::parse(text), "");
  return flat;
}

/// Returns the text of a string, and the JSON of any other value.
std::string textOf(const std::optional<Json>& value) {
  if (!value) return "";
  return value->is_string() ? value->get<std::string>() : value->dump();
}

/// Moves `offset` back to the start of the UTF-8 character that it lies in.
std::size_t characterStart(const std::string& text, std::size_t offset) {
  offset = std::min(offset, text.size());
  while (offset > 0 && (static_cast<unsigned char>(text[offset]) & 0xc0) == 0x80) --offset;
  return offset;
}

}  // namespace

std::vector<ConfigChange> configChanges(std::string_view before, std::string_view after) {
  const std::array<Json, 2> configs = {flatConfig(before), flatConfig(after)};
  Config defaultConfig;
  defaultConfig.decals.resize(limits::kDecals);
  const Json defaults = flatConfig(formatConfig(defaultConfig));
  Json allKeys = configs[1];
  allKeys.update(configs[0]);

  std::vector<ConfigChange> changes;
  for (const auto& item : allKeys.items()) {
    ConfigChange change{item.key(), {}};
    for (int side = 0; side < 2; ++side) {
      if (configs[side].contains(change.key))
        change.values[side].emplace(configs[side][change.key]);
    }
    const auto& [oldValue, newValue] = change.values;
    const bool isUnchanged = oldValue && newValue ? *oldValue == *newValue
                                                  : defaults.contains(change.key) &&
                                                        defaults[change.key] == item.value();
    if (!isUnchanged) changes.push_back(std::move(change));
  }
  return changes;
}

std::array<std::string, 2> quoteValues(const ConfigChange& change) {
  constexpr std::size_t kMaxBytes = 60;
  constexpr std::size_t kContextBytes = 20;  // This much is shown before the first difference.
  const std::array<std::string, 2> texts = {textOf(change.values[0]), textOf(change.values[1])};
  const auto sharedBytes =
      static_cast<std::size_t>(std::ranges::mismatch(texts[0], texts[1]).in1 - texts[0].begin());
  std::array<std::string, 2> quoted;
  for (int side = 0; side < 2; ++side) {
    if (!change.values[side]) continue;
    const std::string& text = texts[side];
    if (text.size() <= kMaxBytes) {
      quoted[side] = change.values[side]->dump();
      continue;
    }
    const std::size_t start =
        characterStart(text, sharedBytes - std::min(sharedBytes, kContextBytes));
    const std::size_t end = characterStart(text, start + kMaxBytes);
    quoted[side] =
        Json(fmt::format("{}{}{}", start > 0 ? "..." : "", text.substr(start, end - start),
                         end < text.size() ? "..." : ""))
            .dump();
  }
  return quoted;
}

}  // namespace feltbake
