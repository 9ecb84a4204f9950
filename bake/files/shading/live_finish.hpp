// The live finish: the colours, wear, dirt, dust and water that can change after a bake. This file
// defines its keys and their layout in the uniform `uFinish` of shaders/live.glsl.
#pragma once

#include "base/json.hpp"
#include "config/config.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the config keys that belong to the finish.
const Names& finishKeys();

/// Returns the value of the dotted `key` in the bake's config, or null if the value is missing or
/// is an empty string.
Json bakedValue(const Manifest& manifest, const std::string& key);

/// Returns `config` with its finish replaced by the finish of `other`.
Config withFinishOf(Config config, Config other);

/// The finish that a bake was made with, and which parts of it the shaders can change.
class LiveFinish {
 public:
  explicit LiveFinish(const Bake& bake);

  /// Whether the bake has the `finishOrder` map, which says how strongly each texel takes dye,
  /// wear, dirt and water. Older bakes lack it, and so keep their baked colours and wear.
  const bool hasFinishOrder;
  /// Whether the bake's decals are in a separate `print` map.
  const bool hasPrint;
  /// Whether the bake has an `ownColor` map, which holds the colours that come from a model or from
  /// `felt.colorImage`.
  const bool hasOwnColors;

  /// Returns a config in which only the finish is meaningful. An amount that is fixed in the maps
  /// is 0 here, so that the shaders do not apply it twice.
  [[nodiscard]] const Config& baked() const { return baked_; }

  /// Returns the baked finish with `settings` applied, each of the form "KEY=VALUE". Throws if a
  /// key does not belong to the finish. A fixed key keeps its value, and `onFixed` receives a
  /// warning that names it.
  [[nodiscard]] Config changedBy(const Names& settings,
                                 const std::function<void(const std::string&)>& onFixed) const;

  /// Returns the defines that compile the live finish into the shader library.
  [[nodiscard]] Names defines() const;
  /// Returns the rules by which an engine validates a finish and packs it into `uFinish`. Each key
  /// has these fields:
  ///   value      The baked value.
  ///   isFixed    Whether this bake cannot change the key.
  ///   type       "color" or "number".
  ///   offset     The index in the column-major matrix of the number, or of the colour's red.
  ///   low, high  The range of a number.
  ///   fallback   For a colour that may be null, the key whose colour is then used.
  [[nodiscard]] Json describe() const;

 private:
  Config baked_;
  Names fixedKeys_;
};

/// Returns the value of the uniform `uFinish`, in column-major order.
std::array<float, 16> finishMatrix(const Config& config);

}  // namespace feltbake
