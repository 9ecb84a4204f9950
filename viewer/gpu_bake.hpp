#pragma once

#include "asset/bake_folder.hpp"
#include "stray_ribbons.hpp"

namespace feltbake {

/// A bake, loaded for drawing.
class GpuBake {
 public:
  /// Throws if it is missing or damaged.
  explicit GpuBake(const fs::path& path);

  [[nodiscard]] const Manifest& manifest() const { return bake_.manifest; }
  [[nodiscard]] const Material& material() const { return bake_.manifest.material; }
  [[nodiscard]] bool isSwatch() const { return bake_.manifest.mapping == Mapping::tile; }
  [[nodiscard]] const StrayRibbons& strays() const { return strays_; }

  /// Binds the textures of shaders/material.glsl.
  void bind() const;
  /// Binds map `id`, as baked, for shaders/inspect.glsl. Only the last one asked for is kept.
  void bindShown(MapId id);

  [[nodiscard]] std::size_t textureBytes() const;

 private:
  Bake bake_;
  StrayRibbons strays_;
  std::map<std::string, GlTexture> textures_;
  std::optional<MapId> shown_;
};

}  // namespace feltbake
