#pragma once

#include <Eigen/Geometry>
#include <functional>
#include <memory>

#include "runtime/program.hpp"
#include "studio/backplate.hpp"
#include "studio/settings.hpp"

namespace feltbake {

/// The linear picture that a frame is drawn into, and its ways out: to a display, or to memory.
class Canvas {
 public:
  struct Output {
    Size size;
    int samples = 1;  ///< along each side of a pixel
    /// All that will be drawn, in samples from the middle, y up. If empty, the whole picture.
    Eigen::AlignedBox2f boundsPx = {};
    Eigen::Vector4f background = Eigen::Vector4f::Zero();
    Eigen::Vector3f exposure = Eigen::Vector3f::Ones();
    ToneMap toneMap = ToneMap::none;
    bool hasGlare = false;
    bool isSharpened = false;
    bool hasGrain = false;
    bool isTransparent = false;                            ///< the background may be
    bool hasShadowAlone = false;                           ///< a shadow is drawn as opacity
    std::shared_ptr<const Backplate> backplate = nullptr;  ///< in place of `background`
  };

  Canvas(Programs& programs, const GlMesh& quad) : programs_(programs), quad_(quad) {}

  /// Clears it, and makes it the target.
  void begin(Output output);

  /// Runs `draw` into a layer of its own, and lays that over the picture through a lens. `blur` is
  /// as uBlur in lens.frag; `boundsPx` is as in Output.
  void drawThroughLens(const Eigen::Vector3f& blur, const Eigen::AlignedBox2f& boundsPx,
                       const std::function<void()>& draw);

  /// Runs `draw`, which covers the whole picture, and blurs that as `lens` says: see uStageLens in
  /// stage_lens.glsl.
  void drawOutOfFocus(const Eigen::Vector3f& lens, const std::function<void()>& draw);

  /// Tone-maps it into `framebuffer`, as sRGB with straight alpha. The window, which is 0, shows
  /// what is transparent over a chequerboard.
  void resolve(GLuint framebuffer);
  /// Premultiplied, before exposure, top row first, and divided by `radianceScale`.
  [[nodiscard]] FloatImage readLinear(float radianceScale) const;

  [[nodiscard]] std::size_t bytes() const;

 private:
  void fitBackplate(const Output& output);
  void spreadGlare();

  Programs& programs_;
  const GlMesh& quad_;
  GlTarget picture_;
  GlTarget layer_;
  GlTarget sharpStage_;
  GlTarget wideBlur_;
  std::array<GlTarget, 2> glare_;
  Texture backplate_;  ///< fitted to the picture
  GlTexture backplateOnGpu_;
  Output output_;
  std::array<int, 4> box_{};  ///< x, y, width and height of the pixels in use
};

}  // namespace feltbake
