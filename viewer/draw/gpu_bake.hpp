#pragma once

#include "draw/pile_cards.hpp"
#include "draw/ribbons.hpp"
#include "format/bake_folder.hpp"
#include "gl/program.hpp"

namespace feltbake {

/// Few strays reach further from the centre of a ball.
inline constexpr float kFuzzRadii = 1.06F;

/// A bake, loaded for drawing.
class GpuBake {
 public:
  /// Throws if it is missing or damaged.
  explicit GpuBake(Bake bake);
  explicit GpuBake(const fs::path& path) : GpuBake(openBake(path)) {}

  [[nodiscard]] const Manifest& manifest() const { return bake_.manifest; }
  [[nodiscard]] const Material& material() const { return bake_.manifest.material; }
  void setMaterial(const Material& material) { bake_.manifest.material = material; }
  /// Null but for a `mesh` bake.
  [[nodiscard]] const DrawMesh* model() const { return model_.get(); }
  [[nodiscard]] int napLayers() const {
    return manifest().textures.at(MapId::napLayers).shape.layers;
  }
  /// Sent to the GPU when it is first asked for.
  const Ribbons& loft();
  [[nodiscard]] const Ribbons& strays() const { return strays_; }
  [[nodiscard]] const PileCards& pile() const { return pile_; }

  /// Sets the constants of shaders/material.glsl.
  void apply(const Program& program) const;
  /// Those that the shaders need for this bake.
  [[nodiscard]] Names defines() const;
  /// Binds its textures.
  void bind() const;
  /// Binds map `id`, as baked, for shaders/inspect.glsl. Only the last one asked for is kept.
  void bindShown(MapId id);

  [[nodiscard]] std::size_t textureBytes() const;
  [[nodiscard]] std::size_t bufferBytes() const {
    return strays_.bytes() + pile_.bytes() + (loft_ ? loft_->bytes() : 0);
  }

 private:
  Bake bake_;
  std::shared_ptr<const DrawMesh> model_;
  Ribbons strays_;
  PileCards pile_;
  Loft loftPoints_;  ///< until then
  std::optional<Ribbons> loft_;
  std::map<std::string, GlTexture> textures_;
  std::vector<float> levels_;  ///< log2 of each shader map's width
  std::optional<MapId> shown_;
};

}  // namespace feltbake
