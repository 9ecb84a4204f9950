#pragma once

#include <optional>

#include "base/files.hpp"
#include "config/config.hpp"

namespace feltbake {

struct Preset {
  std::string name;
  std::string description;
};

/// The built-in presets, by name.
std::vector<Preset> presets();

/// Builds a config in layers, each over the last, starting from the defaults. An error names the
/// file, the key and what is allowed.
class ConfigBuilder {
 public:
  void applyPreset(const std::string& name);
  /// A config, or a bake's manifest, whose `config` is taken.
  void applyFile(const fs::path& path);
  /// `origin` names the text in messages; paths in it start from `folder`.
  void applyText(ByteView text, const std::string& origin, const fs::path& folder);
  /// "KEY=VALUE": the key is dotted, and the value is JSON or else a string.
  void applySetting(const std::string& setting);

  /// Checks what no single key can show.
  [[nodiscard]] Config build() const;

  /// Every file that was opened, or that could not be.
  [[nodiscard]] const std::vector<fs::path>& files() const { return files_; }

 private:
  class Layer;

  Config config_;
  std::vector<fs::path> files_;
  std::vector<fs::path> chain_;  ///< the files being read, outermost first
};

}  // namespace feltbake
