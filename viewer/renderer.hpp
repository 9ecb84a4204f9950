#pragma once

#include <memory>

#include "camera.hpp"
#include "canvas.hpp"
#include "detail.hpp"
#include "environment.hpp"
#include "gpu_bake.hpp"

namespace feltbake {

/// Draws a bake into a linear picture, then resolves that for a display.
class Renderer {
 public:
  explicit Renderer(std::unique_ptr<GpuBake> bake);

  void setBake(std::unique_ptr<GpuBake> bake);
  [[nodiscard]] const GpuBake& bake() const { return *bake_; }

  /// `savings` is as for chooseDetail().
  void draw(const Settings& settings, Size size, int savings = 0);
  /// Map `id` as a flat picture of `size`.
  void drawMap(MapId id, int layer, Size size);

  /// Tone-maps the last picture into `framebuffer`, as sRGB with straight alpha.
  void resolve(GLuint framebuffer) { canvas_.resolve(framebuffer, programs_, quad_); }
  /// The last picture: linear, before exposure, premultiplied, top row first.
  [[nodiscard]] FloatImage readLinear() const {
    return canvas_.readLinear(environment_->radianceScale());
  }

  /// Of the last picture.
  [[nodiscard]] const Detail& detail() const { return detail_; }
  [[nodiscard]] float ballPx() const { return ballPx_; }
  [[nodiscard]] std::size_t textureBytes() const {
    return bake_->textureBytes() + environment_->textureBytes();
  }

 private:
  struct Frame;

  void prepare(const Settings& settings, bool isBall);
  [[nodiscard]] Eigen::AlignedBox2f boundsPx(const Frame& frame, float napReachMm) const;
  const Program& use(const Frame& frame, const char* vertex, const char* fragment,
                     const Names& more = {});
  void drawStage(const Frame& frame, bool isShadowOnly);
  void drawFelt(const Frame& frame);
  void drawStrays(const Frame& frame);
  void showMap(const Program& program, MapId id, int mip, int layer);

  std::unique_ptr<GpuBake> bake_;
  Programs programs_;
  GlMesh quad_ = makeQuad();
  GlMesh trimmedQuad_ = makeTrimmedQuad();

  std::optional<LightSettings> lightSettings_;
  std::optional<Environment> environment_;
  std::optional<MeshSettings> meshSettings_;
  GlMesh mesh_;
  float meshRadiusMm_ = 0;
  float meshReachMm_ = 0;
  float meshVertexMm_ = 0;

  Canvas canvas_;
  Detail detail_{};
  float ballPx_ = 0;
};

}  // namespace feltbake
