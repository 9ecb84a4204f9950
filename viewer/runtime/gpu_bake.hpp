#pragma once

#include "format/bake_folder.hpp"
#include "runtime/pile_cards.hpp"
#include "runtime/program.hpp"
#include "runtime/ribbons.hpp"
#include "shading/live_finish.hpp"

namespace feltbake {

/// Few strays reach further from the centre of a ball.
inline constexpr float kFuzzRadii = 1.06F;

enum class FinishUse : std::uint8_t {
  baked,
  setOnce,   ///< so the shaders may leave out water, if there is none
  changing,  ///< from frame to frame
};

/// A bake, loaded for drawing.
class GpuBake {
 public:
  /// Throws if it is missing or damaged.
  explicit GpuBake(Bake bake, FinishUse use = FinishUse::baked);
  explicit GpuBake(const fs::path& path) : GpuBake(openBake(path)) {}

  [[nodiscard]] const Bake& source() const { return bake_; }
  [[nodiscard]] const Manifest& manifest() const { return bake_.manifest; }
  /// As the shaders hold it, whatever the finish.
  [[nodiscard]] const Material& material() const { return bake_.manifest.material; }
  void setMaterial(const Material& material) { bake_.manifest.material = material; }

  /// This is empty for FinishUse::baked.
  [[nodiscard]] const std::optional<LiveFinish>& live() const { return live_; }
  /// These two are not for FinishUse::baked.
  [[nodiscard]] const Config& finish() const { return finish_; }
  void setFinish(const Config& config);
  /// The felt's usual colour, as it is now.
  [[nodiscard]] const LinearColor& feltColor() const { return feltColor_; }
  /// The most that the finish has lifted the nap or any fibre, as a factor.
  [[nodiscard]] float growth() const { return growth_; }
  /// The furthest from the centre that it takes a point baked at `reachMm`, over felt at `feltMm`.
  [[nodiscard]] float liftedMm(float reachMm, float feltMm) const {
    return reachMm + (growth_ - 1) * std::max(reachMm - feltMm, 0.0F);
  }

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

  [[nodiscard]] std::size_t textureBytes() const;
  [[nodiscard]] std::size_t bufferBytes() const {
    return strays_.bytes() + pile_.bytes() + (loft_ ? loft_->bytes() : 0);
  }

 private:
  [[nodiscard]] Ribbons ribbonsOf(const Loft& fibres, bool areStrays) const;

  Bake bake_;
  FinishUse use_;
  std::optional<LiveFinish> live_;
  Config finish_;
  LinearColor feltColor_;
  float growth_ = 1;
  std::shared_ptr<const DrawMesh> model_;
  std::unique_ptr<Surface> surface_;
  Ribbons strays_;
  PileCards pile_;
  Loft loftPoints_;  ///< until then
  std::optional<Ribbons> loft_;
  std::map<std::string, GlTexture> textures_;
  std::map<std::string, float> levels_;  ///< log2 of each shader map's width
};

/// Returns the widest texture that is uploaded. A wider map is drawn from its mips.
int maxTextureWidth();

}  // namespace feltbake
