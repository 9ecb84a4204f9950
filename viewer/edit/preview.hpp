// What the editor bakes to show a config, and what it need not bake.
#pragma once

#include "config/draft.hpp"
#include "config/print_shape.hpp"
#include "job/bake_job.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The config itself, but for maps too large to keep in memory.
Config refinedOf(Config config);

/// The keys that no map or strand depends on.
Names shadingKeys();
/// False if they differ in shading keys and the finish alone.
bool needsBake(const Config& baked, Config wanted);

/// What the editor keeps of a bake, beside its textures.
struct Preview {
  Config config;  ///< as it was asked for
  Material material;
  std::shared_ptr<const Surface> surface;
  std::vector<PrintShape> shapes;         ///< of the decals
  std::vector<fs::path> modelFiles = {};  ///< that its model brought in

  /// The material, with the shading keys of `wanted`.
  [[nodiscard]] Material reshaded(Config wanted) const;
  /// Of a decal of `wanted`, which may have been edited since this was baked.
  [[nodiscard]] PrintShape printShape(const Config& wanted, std::size_t decal) const;
  /// That decal, at its true width and centre.
  [[nodiscard]] Decal printed(const Config& wanted, std::size_t decal) const;
};

/// `onProgress` is as for bakeToDraw().
std::pair<Bake, Preview> bakePreview(
    const Config& config, bool isDraft, std::shared_ptr<PictureCache> pictures = nullptr,
    const std::function<bool(double)>& onProgress = [](double) { return true; });

}  // namespace feltbake
