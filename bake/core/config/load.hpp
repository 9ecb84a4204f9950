#pragma once

#include <filesystem>
#include <set>

#include "base/bytes.hpp"
#include "config/config.hpp"

namespace feltbake {

namespace fs = std::filesystem;

/// How a ConfigBuilder reaches the files that configs name. This one has none.
class ConfigFiles {
 public:
  static const ConfigFiles& none();
  virtual ~ConfigFiles() = default;

  [[nodiscard]] virtual Bytes read(const fs::path& path) const {
    throw inputError("{} is no preset, and no files can be read here", path.string());
  }
  /// `name` as seen from `folder`.
  [[nodiscard]] virtual fs::path resolve(const fs::path& folder, const std::string& name) const {
    return folder / name;
  }
  [[nodiscard]] virtual bool isFile(const fs::path& /*path*/) const { return false; }
  [[nodiscard]] virtual bool isSame(const fs::path& a, const fs::path& b) const { return a == b; }
};

struct Preset {
  std::string name;
  std::string description;
};

/// The built-in presets, by name.
std::vector<Preset> presets();

/// `config` without the decals that have nothing to print.
Config withoutBlankDecals(Config config);

/// Builds a config in layers, each over the last, starting from the defaults. An error names the
/// file, the key and what is allowed.
class ConfigBuilder {
 public:
  explicit ConfigBuilder(const ConfigFiles& disk = ConfigFiles::none()) : disk_(disk) {}

  void applyPreset(const std::string& name);
  /// A config, or a bake's manifest, whose `config` is taken.
  void applyFile(const fs::path& path);
  /// `origin` names the text in messages; paths in it start from `folder`.
  void applyText(ByteView text, const std::string& origin, const fs::path& folder);
  /// "KEY=VALUE": the key is dotted, and the value is as for typedValue().
  void applySetting(const std::string& setting);

  /// Checks what no single key can show, and drops the decals whose image or text is empty.
  [[nodiscard]] Config build() const;
  /// Without those checks, to show and mend a config that fails them.
  [[nodiscard]] const Config& unchecked() const { return config_; }

  /// Every file that was opened, or that could not be.
  [[nodiscard]] const std::vector<fs::path>& files() const { return files_; }

 private:
  class Layer;

  const ConfigFiles& disk_;
  Config config_;
  /// The decals that were given an `image` or a `text` key. An empty value is deliberate, but a
  /// decal with neither key is a mistake.
  std::set<std::size_t> decalsWithContentKey_;
  std::vector<fs::path> files_;
  std::vector<fs::path> chain_;  ///< the files being read, outermost first
};

}  // namespace feltbake
