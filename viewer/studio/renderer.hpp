// feltview's renderer. The studio is the scene that it puts around the felt: lights, a ground, a
// sky and a camera.
#pragma once

#include <memory>

#include "studio/canvas.hpp"
#include "studio/passes.hpp"

namespace feltbake {

/// Draws a bake in the studio into a linear image, and then tone-maps that image for a display.
class Renderer {
 public:
  explicit Renderer(std::unique_ptr<GpuBake> bake);

  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  void setBake(std::unique_ptr<GpuBake> bake);
  /// Replaces the shading constants, and keeps the bake's textures.
  void setMaterial(const Material& material);
  /// Changes the finish of a bake that was loaded with a live one. It compiles and uploads nothing.
  void setFinish(const Config& config) { bake_->setFinish(config); }
  [[nodiscard]] const GpuBake& bake() const { return *bake_; }

  /// Reads the environment and the backplate that `settings` name, if they are not loaded yet.
  /// Throws if a file cannot be read.
  void load(const Settings& settings);
  /// Returns the backplate, or null if the last settings named none.
  [[nodiscard]] const Backplate* backplate() const { return backplate_.get(); }

  /// Draws one frame. Each level of `reduction`, from 0 to kMaxDetailReduction, gives up some
  /// detail for speed.
  void draw(const Settings& settings, Size size, int reduction = 0);
  /// Draws one baked map as a flat image of `size`.
  void drawMap(MapId id, int layer, Size size);

  /// Tone-maps the last frame into `framebuffer`, as sRGB with straight alpha.
  void resolve(GLuint framebuffer) { canvas_.resolve(framebuffer); }
  /// Returns the last frame before exposure. It is linear and premultiplied, and its top row is
  /// first.
  [[nodiscard]] FloatImage readLinear() const {
    return canvas_.readLinear(environment_->radianceScale());
  }

  /// The functions below describe the last frame that was drawn.
  [[nodiscard]] const Detail& detail() const { return detail_; }
  /// Returns the object's rotation in the camera's frame.
  [[nodiscard]] const Eigen::Quaternionf& pose() const { return pose_; }
  /// Returns the object's width on screen, in pixels.
  [[nodiscard]] float ballPx() const { return ballPx_; }
  [[nodiscard]] std::size_t textureBytes() const {
    std::size_t bytes = bake_->textureBytes() + environment_->textureBytes() +
                        stage_.groundNoise.bytes + inspectedMap_.bytes();
    for (const auto& [kind, ground] : stage_.grounds) bytes += ground.bytes;
    return bytes;
  }
  [[nodiscard]] std::size_t bufferBytes() const {
    return bake_->bufferBytes() + (mesh_ ? mesh_->triangles.bytes() : 0);
  }
  [[nodiscard]] std::size_t targetBytes() const { return canvas_.bytes(); }

 private:
  /// Rebuilds the lighting and the mesh if their settings have changed.
  void prepare(const Settings& settings, const Subject& subject);
  /// Sets up the camera and the pose for one image. `samples` is the supersampling on each axis.
  Frame frameFor(const Settings& settings, const Subject& subject, Size size, int samples);

  std::unique_ptr<GpuBake> bake_;
  std::uint32_t seed_;  ///< The bake's seed, which also chooses the scenery.
  Programs programs_;
  StageResources stage_;
  std::unique_ptr<FeltMesh> mesh_;
  InspectedMap inspectedMap_;
  SkyFiles skies_;  ///< The environment images that have been read.
  std::shared_ptr<const Backplate> backplate_;
  /// This is the current lighting, with the settings from which it was built.
  std::optional<std::pair<LightSettings, Lighting>> lighting_;
  std::optional<Environment> environment_;    ///< The lighting on the GPU.
  std::optional<MeshSettings> meshSettings_;  ///< The settings from which `mesh_` was built.

  Canvas canvas_{programs_, stage_.quad};
  Detail detail_{};
  Eigen::Quaternionf pose_ = Eigen::Quaternionf::Identity();
  float ballPx_ = 0;
};

/// Tone-maps the renderer's last frame and reads it back as sRGB with straight alpha. `size` must
/// be the size of that frame.
Texture readDisplayImage(Renderer& renderer, Size size);

/// Loads a bake and changes its finish by `settings`, each of which is "KEY=VALUE". A key that this
/// bake cannot change is reported on standard error.
std::unique_ptr<GpuBake> loadWithFinish(Bake bake, const Names& settings);

}  // namespace feltbake
