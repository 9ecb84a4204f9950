// The finish of a bake as something that can still change: what shaders/live.glsl needs to know.
#pragma once

#include "base/json.hpp"
#include "config/config.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The config's keys that make the finish.
const Names& finishKeys();

/// What the config of a bake gives the dotted `key`; null for nothing, or for an empty string.
Json bakedValue(const Manifest& manifest, const std::string& key);

/// `config` with the finish of `other`.
Config withFinishOf(Config config, Config other);

class LiveFinish {
 public:
  explicit LiveFinish(const Bake& bake);

  /// Without `finishOrder`, which older bakes lack, colours and wear stay as they were baked.
  const bool hasOrder;
  const bool hasPrint;
  const bool hasOwnColors;

  /// Only its finish counts. What is fixed in the maps is 0 here.
  [[nodiscard]] const Config& baked() const { return baked_; }
  /// Those of finishKeys() that this bake cannot change.
  [[nodiscard]] const Names& fixedKeys() const { return fixedKeys_; }

  /// After `settings`, each "KEY=VALUE". Throws if one is not a finish. A key that is fixed stays
  /// as it is, and `onFixed` gets a sentence that says so.
  [[nodiscard]] Config changedBy(const Names& settings,
                                 const std::function<void(const std::string&)>& onFixed) const;

  /// For the shader library.
  [[nodiscard]] Names defines() const;
  /// For an engine, by key: its `value`, whether it `isFixed`, and a number's `low` and `high`.
  [[nodiscard]] Json describe() const;

 private:
  Config baked_;
  Names fixedKeys_;
};

/// The uniform uFinish, column by column.
std::array<float, 16> finishMatrix(const Config& config);

}  // namespace feltbake
