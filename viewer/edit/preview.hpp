// Bakes a config in memory for the editor's window, and decides which edits need a new bake.
#pragma once

#include "config/draft.hpp"
#include "config/print_shape.hpp"
#include "job/bake_job.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Returns the config for a full-quality preview, with its maps limited to a size that fits in
/// memory.
Config fullPreviewConfig(Config config);

/// Returns the config keys that affect only shader constants, and no map or fibre.
Names shadingKeys();
/// Returns whether `edited` needs a new bake. It does not if it differs from `baked` only in
/// shading keys and the finish.
bool needsBake(const Config& baked, Config edited);

/// Holds what the editor needs to know about a bake, apart from its textures. A PrintShape is the
/// proportions of a decal's image or text.
struct Preview {
  Config config;  ///< The config as requested, before any reduction in size.
  Material material;
  std::shared_ptr<const Surface> surface;  ///< The shape that the felt was baked on.
  std::vector<PrintShape> shapes;          ///< One for each of the config's decals.
  std::vector<fs::path> modelFiles = {};   ///< The files that were read with the model.

  /// Returns the material, updated for the shading keys of `edited`.
  [[nodiscard]] Material materialFor(Config edited) const;
  /// Returns the proportions of a decal of `edited`, a config that may have changed since this
  /// bake. The decal is matched to a baked one by its image and text.
  [[nodiscard]] PrintShape printShape(const Config& edited, std::size_t decal) const;
  /// Returns a decal of `edited` with the width and centre at which it is really printed.
  [[nodiscard]] Decal printed(const Config& edited, std::size_t decal) const;
};

/// Bakes `config` in memory, as a draft or at full quality. `imageCache` lets successive bakes
/// reuse decal images. `onProgress` receives the fraction done, and returns false to cancel.
std::pair<Bake, Preview> bakePreview(
    const Config& config, bool isDraft, std::shared_ptr<ImageCache> imageCache = nullptr,
    const std::function<bool(double)>& onProgress = [](double) { return true; });

}  // namespace feltbake
