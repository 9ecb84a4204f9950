// Performs a three-way merge of a config's text. `base` is the common ancestor, `ours` has the
// editor's changes, and `theirs` has another program's.
#include "edit/config_merge.hpp"

#include <nlohmann/json.hpp>
#include <optional>

#include "edit/config_text.hpp"

namespace feltbake {
namespace {

/// Maps dotted keys, such as "felt.color", to their values.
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

/// Applies to `text` each removal or change from `base` to `ours` whose key `theirs` left
/// unchanged. `prefix` is prepended to each key.
void mergeValues(const Values& base, const Values& ours, const Values& theirs,
                 const std::string& prefix, std::string& text) {
  for (const auto& [key, value] : base) {
    // withoutKey() and withValue() edit the text, and keep its comments and spacing.
    if (!ours.contains(key) && valueAt(theirs, key) == valueAt(base, key))
      text = withoutKey(text, prefix + key);
  }
  for (const auto& [key, value] : ours) {
    if (valueAt(base, key) != valueAt(ours, key) && valueAt(theirs, key) == valueAt(base, key))
      text = withValue(text, prefix + key, value);
  }
}

/// Returns the index in `other` of each decal of `base`, or -1 for a decal that was removed.
///
/// Decals have no IDs, so they are matched greedily, with the most similar pair first. A decal
/// whose image or text has changed matches only at the same index, and only if the list has not
/// become shorter.
std::vector<int> matchDecals(const Json& base, const Json& other) {
  constexpr int kIdenticalScore = 2000;
  constexpr int kSameArtworkScore = 1000;
  constexpr int kEqualValueScore = 2;  // This is added for each key with an equal value.
  constexpr int kSameIndexScore = 1;   // This breaks ties.
  // Each candidate is a negated score, an index in `base` and an index in `other`.
  std::vector<std::array<int, 3>> candidates;
  for (int i = 0; i < std::ssize(base); ++i) {
    const Values from = flatten(base[i]);
    for (int j = 0; j < std::ssize(other); ++j) {
      const Values to = flatten(other[j]);
      const bool hasSameArtwork = valueAt(from, "image") == valueAt(to, "image") &&
                                  valueAt(from, "text") == valueAt(to, "text");
      if (!hasSameArtwork && (i != j || base.size() > other.size())) continue;
      int score = from == to ? kIdenticalScore : hasSameArtwork ? kSameArtworkScore : 0;
      for (const auto& [key, value] : from) {
        if (valueAt(to, key) == valueAt(from, key)) score += kEqualValueScore;
      }
      if (i == j) score += kSameIndexScore;
      candidates.push_back({-score, i, j});
    }
  }
  std::sort(candidates.begin(), candidates.end());
  std::vector<int> matches(base.size(), -1);
  for (const auto& [cost, i, j] : candidates) {
    if (matches[i] < 0 && std::count(matches.begin(), matches.end(), j) == 0) matches[i] = j;
  }
  return matches;
}

/// Applies to `text`, whose decals are `theirs`, the edits, additions and removals in `ours`. A
/// removed decal is kept if `theirs` has edited it.
void mergeDecals(const Json& base, const Json& ours, const Json& theirs, std::string& text) {
  const std::vector<int> inOurs = matchDecals(base, ours);
  const std::vector<int> inTheirs = matchDecals(base, theirs);
  std::vector<int> removed;
  for (std::size_t i = 0; i < base.size(); ++i) {
    if (inTheirs[i] < 0) continue;
    const Values theirValues = flatten(theirs[inTheirs[i]]);
    if (inOurs[i] >= 0) {
      mergeValues(flatten(base[i]), flatten(ours[inOurs[i]]), theirValues,
                  fmt::format("decals.{}.", inTheirs[i]), text);
    } else if (theirValues == flatten(base[i])) {
      removed.push_back(inTheirs[i]);
    }
  }
  std::size_t count = theirs.size();
  for (int j = 0; j < std::ssize(ours); ++j) {
    if (std::count(inOurs.begin(), inOurs.end(), j) == 0)
      text = withValue(text, fmt::format("decals.{}", count++), ours[j]);
  }
  // Remove from the end, so that the remaining indices stay valid.
  std::sort(removed.rbegin(), removed.rend());
  for (const int index : removed) text = withoutKey(text, fmt::format("decals.{}", index));
}

}  // namespace

/// Returns the values that `text` itself sets, without those that it inherits.
Values explicitValues(const std::string& text) {
  return flatten(parseJson(asBytes(text)));
}

std::string mergeConfigs(const std::string& base, const std::string& ours, std::string theirs) {
  // Index 0 is `base`, 1 is `ours` and 2 is `theirs`.
  std::array values = {explicitValues(base), explicitValues(ours), explicitValues(theirs)};
  const auto decalsOf = [](const Values& v) {
    return valueAt(v, "decals").value_or(Json::array());
  };
  const std::array decalLists = {decalsOf(values[0]), decalsOf(values[1]), decalsOf(values[2])};
  // Merge the decals one by one where possible. Otherwise their list is merged as a single value.
  const bool mergesEachDecal =
      values[2].contains("decals") && std::all_of(decalLists.begin(), decalLists.end(),
                                                  [](const Json& list) { return list.is_array(); });
  for (Values& version : values) {
    if (mergesEachDecal) version.erase("decals");
  }
  mergeValues(values[0], values[1], values[2], "", theirs);
  if (mergesEachDecal) mergeDecals(decalLists[0], decalLists[1], decalLists[2], theirs);
  return theirs;
}

}  // namespace feltbake
