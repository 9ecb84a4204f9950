// The image that feltview draws into.
#pragma once

#include <Eigen/Geometry>
#include <functional>
#include <memory>

#include "runtime/program.hpp"
#include "studio/backplate.hpp"
#include "studio/settings.hpp"

namespace feltbake {

/// The linear render target of a frame, with its post-processing: depth of field, glare and tone
/// mapping. The result can be shown on a display or read back to memory.
class Canvas {
 public:
  /// The size, background and post-processing of one frame.
  struct Output {
    Size size;
    int samples = 1;  ///< The supersampling factor along each axis.
    /// The bounds of everything that will be drawn, in samples from the centre, with Y up. An empty
    /// box stands for the whole image.
    Eigen::AlignedBox2f boundsPx = {};
    /// The background colour, linear and premultiplied.
    Eigen::Vector4f background = Eigen::Vector4f::Zero();
    Eigen::Vector3f exposure = Eigen::Vector3f::Ones();  ///< The gain of each colour channel.
    ToneMap toneMap = ToneMap::none;
    bool hasGlare = false;  ///< Whether bright areas bloom.
    bool isSharpened = false;
    bool hasGrain = false;       ///< Whether to add a camera's noise.
    bool isTransparent = false;  ///< Whether the background may be transparent.
    /// Whether the ground is invisible, with its shadow drawn as opacity.
    bool hasShadowCatcher = false;
    /// If set, this photograph replaces `background`.
    std::shared_ptr<const Backplate> backplate = nullptr;
  };

  Canvas(Programs& programs, const GlMesh& quad) : programs_(programs), quad_(quad) {}

  /// Clears the image, and makes it the render target.
  void begin(Output output);

  /// Runs `draw` into a separate layer, blurs the layer by its depth, and composites it over the
  /// image. A pixel's blur radius is blur.x + blur.y * depth, and blur.z is the depth of the
  /// outline. `boundsPx` bounds what `draw` covers, in samples from the centre.
  void drawWithDepthOfField(const Eigen::Vector3f& blur, const Eigen::AlignedBox2f& boundsPx,
                            const std::function<void()>& draw);

  /// Runs `draw`, which must cover the whole image, and blurs the result. The ground's defocus is
  /// lens.x + lens.y * row, for rows from -1 to 1, and lens.z is the blur radius of infinity, in
  /// pixels.
  void drawBlurredStage(const Eigen::Vector3f& lens, const std::function<void()>& draw);

  /// Tone-maps the image into `framebuffer`, as sRGB with straight alpha. In the window
  /// (framebuffer 0), transparent areas show a chequerboard.
  void resolve(GLuint framebuffer);
  /// Returns the image before exposure, divided by `radianceScale`. It is premultiplied, and its
  /// top row is first.
  [[nodiscard]] FloatImage readLinear(float radianceScale) const;

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// Crops, resizes and uploads the backplate, if it or the image's size has changed.
  void fitBackplate(const Output& output);
  void renderGlare();

  Programs& programs_;
  const GlMesh& quad_;
  GlTarget image_;
  GlTarget subjectLayer_;          ///< The felt alone, before depth of field blurs it.
  GlTarget sharpStage_;            ///< The stage before it is blurred.
  GlTarget wideBlur_;              ///< The stage at a reduced size, for large blur radii.
  std::array<GlTarget, 2> glare_;  ///< The result of each blur pass.
  Texture backplate_;              ///< The backplate at the size of the image.
  GlTexture backplateOnGpu_;
  Output output_;
  std::array<int, 4> activeBox_{};  ///< The pixels in use, as x, y, width and height.
};

}  // namespace feltbake
