// Loads a bake's maps and fibres onto the GPU, and holds its current finish.
#pragma once

#include "format/bake_folder.hpp"
#include "runtime/pile_cards.hpp"
#include "runtime/program.hpp"
#include "runtime/ribbons.hpp"
#include "shading/live_finish.hpp"

namespace feltbake {

/// On a ball, all but a few strays lie within this many radii of the centre.
inline constexpr float kFuzzExtentRadii = 1.06F;

/// How the caller will use the finish (the colours, wear, dirt and water).
enum class FinishUse : std::uint8_t {
  baked,     ///< The finish stays as it was baked.
  setOnce,   ///< The finish is replaced once, so a dry one lets the shaders leave out water.
  changing,  ///< The finish may change on every frame.
};

class GpuBake {
 public:
  /// Throws if one of the bake's files is missing or damaged.
  explicit GpuBake(Bake bake, FinishUse use = FinishUse::baked);
  explicit GpuBake(const fs::path& path) : GpuBake(openBake(path)) {}

  [[nodiscard]] const Bake& source() const { return bake_; }  ///< The bake's files.
  [[nodiscard]] const Manifest& manifest() const { return bake_.manifest; }
  /// Returns the constants that are compiled into the shaders. setFinish() does not change them.
  [[nodiscard]] const Material& material() const { return bake_.manifest.material; }
  void setMaterial(const Material& material) { bake_.manifest.material = material; }
  /// Passes the material as uniforms instead of constants. Frames are slower, but other bakes can
  /// then be drawn without compiling the shaders again.
  void useMaterialUniforms() { hasMaterialUniforms_ = true; }
  [[nodiscard]] bool hasMaterialUniforms() const { return hasMaterialUniforms_; }

  /// Returns the bake's support for a live finish, which is empty for FinishUse::baked.
  [[nodiscard]] const std::optional<LiveFinish>& live() const { return live_; }
  /// These two functions get and set the live finish. They must not be used with FinishUse::baked.
  [[nodiscard]] const Config& finish() const { return finish_; }
  void setFinish(const Config& config);
  /// Returns the felt's base colour under the current finish.
  [[nodiscard]] const LinearColor& feltColor() const { return feltColor_; }
  /// Returns the largest factor by which the current finish raises the nap or any fibre above its
  /// baked height.
  [[nodiscard]] float growth() const { return growth_; }
  /// Returns an upper bound on a point's distance from the centre, once the finish has raised it.
  /// The point was baked at `bakedMm` from the centre, above a surface at `surfaceMm`.
  [[nodiscard]] float grownDistanceMm(float bakedMm, float surfaceMm) const {
    return bakedMm + (growth_ - 1) * std::max(bakedMm - surfaceMm, 0.0F);
  }

  /// Returns the model, or null unless the bake's mapping is `mesh`.
  [[nodiscard]] const DrawMesh* model() const { return model_.get(); }
  [[nodiscard]] int napLayers() const {
    return manifest().textures.at(MapId::napLayers).shape.layers;
  }
  /// Returns the loft's ribbons, which are uploaded by the first call.
  const Ribbons& loft();
  [[nodiscard]] const Ribbons& strays() const { return strays_; }
  /// Returns the tufts of a long pile, which are empty for any other nap.
  [[nodiscard]] const PileCards& pile() const { return pile_; }

  /// Sets the uniforms that describe the maps' sizes and the live finish.
  void apply(const Program& program) const;
  /// Returns the shader defines that this bake needs.
  [[nodiscard]] Names defines() const;
  /// Binds each of the bake's textures to its unit.
  void bind() const;

  [[nodiscard]] std::size_t textureBytes() const;
  [[nodiscard]] std::size_t bufferBytes() const {
    return strays_.bytes() + pile_.bytes() + (loft_ ? loft_->bytes() : 0);
  }

 private:
  /// Uploads `fibres`, which are the strays if `areStrays`, and otherwise the loft.
  [[nodiscard]] Ribbons makeRibbons(const Loft& fibres, bool areStrays) const;

  Bake bake_;
  FinishUse use_;
  bool hasMaterialUniforms_ = false;
  std::optional<LiveFinish> live_;
  Config finish_;  ///< Only the keys of the finish are used.
  LinearColor feltColor_;
  float growth_ = 1;
  std::shared_ptr<const DrawMesh> model_;
  std::unique_ptr<Surface> surface_;  ///< The shape that the felt was baked on.
  Ribbons strays_;
  PileCards pile_;
  Loft pendingLoft_;  ///< The loft's fibres, until loft() uploads them.
  std::optional<Ribbons> loft_;
  std::map<std::string, GlTexture> textures_;  ///< Keyed by the sampler uniform's name.
  std::map<std::string, float> log2Widths_;    ///< The base-2 logarithm of each texture's width.
};

/// Returns the widest texture that is uploaded. A wider map is drawn from its mips.
int maxTextureWidth();

}  // namespace feltbake
