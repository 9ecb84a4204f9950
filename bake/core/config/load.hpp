#pragma once

#include <filesystem>
#include <set>

#include "base/bytes.hpp"
#include "config/config.hpp"

namespace feltbake {

namespace fs = std::filesystem;

/// The interface through which a ConfigBuilder reads files. The base class provides no files.
class ConfigFiles {
 public:
  /// Returns an instance that has no files, for configs that use only presets.
  static const ConfigFiles& none();
  virtual ~ConfigFiles() = default;

  [[nodiscard]] virtual Bytes read(const fs::path& path) const {
    throw inputError("{} is not a preset, and no files can be read here", path.string());
  }
  /// Returns the path of `name`, which is relative to `folder`.
  [[nodiscard]] virtual fs::path resolve(const fs::path& folder, const std::string& name) const {
    return folder / name;
  }
  [[nodiscard]] virtual bool isFile(const fs::path& /*path*/) const { return false; }
  /// Returns whether the two paths name the same file.
  [[nodiscard]] virtual bool isSame(const fs::path& a, const fs::path& b) const { return a == b; }
};

struct Preset {
  std::string name;
  std::string description;
};

/// Returns the built-in presets.
std::vector<Preset> presets();

/// Returns `config` without the decals that have nothing to print.
Config withoutBlankDecals(Config config);

/// Builds a config by applying presets, files and settings in turn on top of the defaults. Each
/// error names the file, the key and the allowed values.
class ConfigBuilder {
 public:
  explicit ConfigBuilder(const ConfigFiles& disk = ConfigFiles::none()) : disk_(disk) {}

  void applyPreset(const std::string& name);
  /// Applies a config file, or the `config` section of a bake's manifest.
  void applyFile(const fs::path& path);
  /// Applies JSON text. `origin` names the text in errors, and its paths are relative to `folder`.
  void applyText(ByteView text, const std::string& origin, const fs::path& folder);
  /// Applies "KEY=VALUE". The key uses dots between sections, and parseCommandLineValue() parses
  /// the value.
  void applySetting(const std::string& setting);

  /// Returns the config, after checking the rules that involve several keys. Decals whose image or
  /// text is empty are dropped.
  [[nodiscard]] Config build() const;
  /// Returns the config without those checks, so that an editor can show and fix an invalid one.
  [[nodiscard]] const Config& unchecked() const { return config_; }

  /// Returns every file that the builder tried to open.
  [[nodiscard]] const std::vector<fs::path>& files() const { return files_; }

 private:
  class Layer;  ///< Applies one preset, file or setting over the config so far.

  const ConfigFiles& disk_;
  Config config_;
  /// The decals that were given an `image` or a `text` key. An empty value is deliberate, but a
  /// decal with neither key is a mistake.
  std::set<std::size_t> decalsWithContentKey_;
  std::vector<fs::path> files_;
  std::vector<fs::path> chain_;  ///< The files that are being read, outermost first.
};

}  // namespace feltbake
