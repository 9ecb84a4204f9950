#include "edit/config_merge.hpp"

#include <nlohmann/json.hpp>
#include <optional>

#include "edit/config_text.hpp"

namespace feltbake {
namespace {

using Values = std::map<std::string, Json>;

Values flatten(const Json& object, const std::string& prefix = "") {
  Values values;
  for (const auto& item : object.items()) {
    if (item.value().is_object()) {
      values.merge(flatten(item.value(), prefix + item.key() + '.'));
    } else {
      values[prefix + item.key()] = item.value();
    }
  }
  return values;
}

std::optional<Json> valueAt(const Values& values, const std::string& key) {
  const auto found = values.find(key);
  return found == values.end() ? std::nullopt : std::optional<Json>(std::in_place, found->second);
}

void mergeValues(const Values& base, const Values& ours, const Values& theirs,
                 const std::string& prefix, std::string& text) {
  for (const auto& [key, value] : base) {
    if (!ours.contains(key) && valueAt(theirs, key) == valueAt(base, key))
      text = withoutKey(text, prefix + key);
  }
  for (const auto& [key, value] : ours) {
    if (valueAt(base, key) != valueAt(ours, key) && valueAt(theirs, key) == valueAt(base, key))
      text = withValue(text, prefix + key, value);
  }
}

/// Where each decal of `base` has gone in `other`; -1 if it is not there. Those that share most
/// are paired first, and one with another picture is the same only if it kept its place.
std::vector<int> follow(const Json& base, const Json& other) {
  std::vector<std::array<int, 3>> pairs;
  for (int i = 0; i < std::ssize(base); ++i) {
    const Values from = flatten(base[i]);
    for (int j = 0; j < std::ssize(other); ++j) {
      const Values to = flatten(other[j]);
      const bool isAlike = valueAt(from, "image") == valueAt(to, "image") &&
                           valueAt(from, "text") == valueAt(to, "text");
      if (!isAlike && (i != j || base.size() > other.size())) continue;
      int shared = 0;
      for (const auto& [key, value] : from)
        shared += valueAt(to, key) == valueAt(from, key) ? 1 : 0;
      pairs.push_back({-((from == to ? 2000
                          : isAlike  ? 1000
                                     : 0) +
                         2 * shared + (i == j ? 1 : 0)),
                       i, j});
    }
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<int> places(base.size(), -1);
  for (const auto& [cost, i, j] : pairs) {
    if (places[i] < 0 && std::count(places.begin(), places.end(), j) == 0) places[i] = j;
  }
  return places;
}

void mergeDecals(const Json& base, const Json& ours, const Json& theirs, std::string& text) {
  const std::vector<int> inOurs = follow(base, ours);
  const std::vector<int> inTheirs = follow(base, theirs);
  std::vector<int> removed;
  for (std::size_t i = 0; i < base.size(); ++i) {
    if (inTheirs[i] < 0) continue;
    const Values their = flatten(theirs[inTheirs[i]]);
    if (inOurs[i] >= 0) {
      mergeValues(flatten(base[i]), flatten(ours[inOurs[i]]), their,
                  fmt::format("decals.{}.", inTheirs[i]), text);
    } else if (their == flatten(base[i])) {
      removed.push_back(inTheirs[i]);
    }
  }
  std::size_t count = theirs.size();
  for (int j = 0; j < std::ssize(ours); ++j) {
    if (std::count(inOurs.begin(), inOurs.end(), j) == 0)
      text = withValue(text, fmt::format("decals.{}", count++), ours[j]);
  }
  std::sort(removed.rbegin(), removed.rend());
  for (const int index : removed) text = withoutKey(text, fmt::format("decals.{}", index));
}

}  // namespace

Values writtenValues(const std::string& text) {
  return flatten(parseJson(asBytes(text)));
}

std::string mergeConfigs(const std::string& base, const std::string& ours, std::string theirs) {
  std::array values = {writtenValues(base), writtenValues(ours), writtenValues(theirs)};
  const auto listOf = [](const Values& v) { return valueAt(v, "decals").value_or(Json::array()); };
  const std::array lists = {listOf(values[0]), listOf(values[1]), listOf(values[2])};
  const bool isByDecal =
      values[2].contains("decals") &&
      std::all_of(lists.begin(), lists.end(), [](const Json& list) { return list.is_array(); });
  for (Values& each : values) {
    if (isByDecal) each.erase("decals");
  }
  mergeValues(values[0], values[1], values[2], "", theirs);
  if (isByDecal) mergeDecals(lists[0], lists[1], lists[2], theirs);
  return theirs;
}

}  // namespace feltbake
