#pragma once

#include <memory>

#include "studio/canvas.hpp"
#include "studio/passes.hpp"

namespace feltbake {

/// Draws a bake into a linear picture, then resolves that for a display.
class Renderer {
 public:
  explicit Renderer(std::unique_ptr<GpuBake> bake);

  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  void setBake(std::unique_ptr<GpuBake> bake);
  /// Keeps the textures, and draws them with other constants.
  void setMaterial(const Material& material);
  /// For a live bake. It compiles and uploads nothing.
  void setFinish(const Config& config) { bake_->setFinish(config); }
  [[nodiscard]] const GpuBake& bake() const { return *bake_; }

  /// Reads the environment and the backplate that `settings` name, unless it has. Throws if it
  /// cannot.
  void load(const Settings& settings);
  /// Null unless the last settings named one.
  [[nodiscard]] const Backplate* backplate() const { return backplate_.get(); }

  /// `savings` is as for chooseDetail().
  void draw(const Settings& settings, Size size, int savings = 0);
  /// Map `id` as a flat picture of `size`.
  void drawMap(MapId id, int layer, Size size);

  /// Tone-maps the last picture into `framebuffer`, as sRGB with straight alpha.
  void resolve(GLuint framebuffer) { canvas_.resolve(framebuffer); }
  /// The last picture: linear, before exposure, premultiplied, top row first.
  [[nodiscard]] FloatImage readLinear() const {
    return canvas_.readLinear(environment_->radianceScale());
  }

  /// Of the last picture.
  [[nodiscard]] const Detail& detail() const { return detail_; }
  [[nodiscard]] const Eigen::Quaternionf& pose() const { return pose_; }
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
  void prepare(const Settings& settings, const Subject& subject);
  Frame frameFor(const Settings& settings, const Subject& subject, Size size, int samples);

  std::unique_ptr<GpuBake> bake_;
  std::uint32_t seed_;  ///< the bake's
  Programs programs_;
  StageResources stage_;
  std::unique_ptr<FeltMesh> mesh_;
  InspectedMap inspectedMap_;
  SkyFiles skies_;
  std::shared_ptr<const Backplate> backplate_;
  std::optional<std::pair<LightSettings, Lighting>> lighting_;
  std::optional<Environment> environment_;
  std::optional<MeshSettings> meshSettings_;

  Canvas canvas_{programs_, stage_.quad};
  Detail detail_{};
  Eigen::Quaternionf pose_ = Eigen::Quaternionf::Identity();
  float ballPx_ = 0;
};

/// Loads a bake and changes its finish by `settings`, each of which is "KEY=VALUE". A key that this
/// bake cannot change is reported on standard error.
std::unique_ptr<GpuBake> loadWithFinish(Bake bake, const Names& settings);

}  // namespace feltbake
