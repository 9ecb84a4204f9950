// Implements a frame's render target and its post-processing. `samples` is the supersampling factor
// along each axis, and a box is (x, y, width, height) in output pixels. `image_` is the linear
// target, `output_` holds the frame's options, and `activeBox_` is the part of the image that is
// drawn. Glare is bloom.
#include "studio/canvas.hpp"

#include "base/color.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Restricts drawing and clearing to a box for a scope. The box is multiplied by `scale`.
struct Scissor {
  Scissor(const std::array<int, 4>& box, int scale) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale);
  }
  Scissor(const Scissor&) = delete;
  Scissor& operator=(const Scissor&) = delete;
  ~Scissor() { glDisable(GL_SCISSOR_TEST); }
};

/// Returns the box of pixels (x, y, width, height) that covers `boundsPx` with a margin. `boundsPx`
/// is in samples from the centre of the image, and stands for the whole image if it is empty.
std::array<int, 4> boxAround(const Eigen::AlignedBox2f& boundsPx, Size size, int samples) {
  constexpr float kRelativeMargin = 0.02F;
  constexpr float kMarginPx = 4;
  if (boundsPx.isEmpty()) return {0, 0, size.width, size.height};
  const Eigen::Array2f sides(static_cast<float>(size.width), static_cast<float>(size.height));
  const auto corner = [&](const Eigen::Vector2f& px, float marginPx) -> Eigen::Array2i {
    return ((px + kRelativeMargin * (px - boundsPx.center())).array() /
                static_cast<float>(samples) +
            sides / 2 + marginPx)
        .max(0)
        .min(sides)
        .cast<int>();
  };
  const Eigen::Array2i low = corner(boundsPx.min(), -kMarginPx);
  const Eigen::Array2i high = corner(boundsPx.max(), kMarginPx + 1);  // Adding 1 rounds up.
  return {low.x(), low.y(), high.x() - low.x(), high.y() - low.y()};
}

void clear(const GlTarget& target, const std::array<int, 4>& box, int samples) {
  target.use();
  const Scissor scissor(box, samples);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

/// Composites `image`, which is premultiplied, over `under`, which has straight alpha.
void compositeOver(FloatImage& image, const FloatImage& under) {
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const float underWeight = under.at(x, y, 3) * (1 - image.at(x, y, 3));
      for (int c = 0; c < 4; ++c)
        image.at(x, y, c) += underWeight * (c < 3 ? under.at(x, y, c) : 1);
    }
  }
}

}  // namespace

void Canvas::fitBackplate(const Output& output) {
  if (output.backplate == output_.backplate && output.size == output_.size) return;
  Texture fitted = output.backplate->fittedTo(output.size);
  // The texture is uploaded as raw bytes, so that the driver's sRGB conversion cannot change them.
  fitted.shape.format = PixelFormat::rgba8;
  backplateOnGpu_ = uploadTexture(fitted, Mapping::octahedral);
  fitted.shape.format = PixelFormat::rgba8Srgb;
  backplate_ = std::move(fitted);
}

void Canvas::begin(Output output) {
  const Size size = {output.size.width * output.samples, output.size.height * output.samples};
  if (image_.size != size) image_ = GlTarget(linearFormat(), size, /*hasDepth=*/true);
  if (output.backplate) {
    // The photograph fills the whole image, so the bounds are dropped.
    fitBackplate(output);
    output.boundsPx = {};
  }
  output_ = std::move(output);
  activeBox_ = boxAround(output_.boundsPx, output_.size, output_.samples);
  // The glare pass reads far outside the active box, so it needs the whole image to be cleared.
  clear(image_, output_.hasGlare ? boxAround({}, output_.size, /*samples=*/1) : activeBox_,
        output_.samples);
}

/// `blur` holds the coefficients that convert a pixel's depth to its blur radius.
void Canvas::drawWithDepthOfField(const Eigen::Vector3f& blur, const Eigen::AlignedBox2f& boundsPx,
                                  const std::function<void()>& draw) {
  if (subjectLayer_.size != image_.size)
    subjectLayer_ = GlTarget(linearFormat(), image_.size, /*hasDepth=*/true);
  clear(subjectLayer_, boxAround({}, output_.size, /*samples=*/1), output_.samples);
  draw();
  image_.use();
  programs_.use("screen.vert", "lens.frag", {}).set("uBlur", blur);
  subjectLayer_.color.bind(textureUnitOf("uImage"));
  subjectLayer_.depth.bind(textureUnitOf("uDepth"));
  const GlState state({.blends = true});
  const Scissor scissor(boxAround(boundsPx, output_.size, output_.samples), output_.samples);
  quad_.draw();
}

/// `lens` holds the ground's defocus as x + y * row, and in z the blur radius of infinity, in
/// pixels.
void Canvas::drawBlurredStage(const Eigen::Vector3f& lens, const std::function<void()>& draw) {
  constexpr int kWideBlurDownscale = 4;
  if (const Size size = image_.size; sharpStage_.size != size) {
    const int levels = TextureShape{PixelFormat::rgba8, size.width, size.height}.levels();
    wideBlur_ = GlTarget(linearFormat(),
                         {(size.width + kWideBlurDownscale - 1) / kWideBlurDownscale,
                          (size.height + kWideBlurDownscale - 1) / kWideBlurDownscale},
                         /*hasDepth=*/false);
    sharpStage_ = GlTarget(linearFormat(), size, /*hasDepth=*/false, /*layers=*/1, levels);
  }
  sharpStage_.use();
  draw();
  wideBlur_.use();
  sharpStage_.color.bind(textureUnitOf("uImage"));
  glGenerateMipmap(GL_TEXTURE_2D);
  // With WIDE, the shader computes only the large blurs, at a low resolution.
  programs_.use("screen.vert", "bokeh.frag", {"WIDE"}).set("uStageLens", lens);
  quad_.draw();
  image_.use();
  wideBlur_.color.bind(textureUnitOf("uWideBlur"));
  programs_.use("screen.vert", "bokeh.frag", {}).set("uStageLens", lens);
  quad_.draw();
}

void Canvas::renderGlare() {
  // The glare is computed in a small image of fixed size, so its width is the same fraction of the
  // output at any resolution. Both constants are in that image's pixels.
  constexpr int kShortSide = 96;
  constexpr std::array<float, 2> kPassRadii = {1, 4.5F};
  const int longest = std::max(output_.size.width, output_.size.height);
  // The limit keeps the small image from growing very long when the output is a thin strip.
  const int shortest = std::max(std::min(output_.size.width, output_.size.height), longest / 4);
  const Size size = {std::max(kShortSide * output_.size.width / shortest, 1),
                     std::max(kShortSide * output_.size.height / shortest, 1)};
  const Program& program = programs_.use("screen.vert", "glare.frag", {});
  for (std::size_t pass = 0; pass < glare_.size(); ++pass) {
    if (glare_[pass].size != size)
      glare_[pass] = GlTarget(linearFormat(), size, /*hasDepth=*/false);
    glare_[pass].use();
    (pass == 0 ? image_ : glare_[0]).color.bind(textureUnitOf("uImage"));
    program.set("uBlurRadius", {kPassRadii[pass] / static_cast<float>(size.width),
                                kPassRadii[pass] / static_cast<float>(size.height)});
    quad_.draw();
  }
  glare_[1].color.bind(textureUnitOf("uGlare"));
}

std::size_t Canvas::bytes() const {
  return image_.bytes() + subjectLayer_.bytes() + sharpStage_.bytes() + wideBlur_.bytes() +
         glare_[0].bytes() + glare_[1].bytes();
}

/// Tone-maps the image into `framebuffer`. In the window, transparent areas show a chequerboard.
void Canvas::resolve(GLuint framebuffer) {
  if (output_.hasGlare) renderGlare();
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glViewport(0, 0, output_.size.width, output_.size.height);
  const Eigen::Vector4f& background = output_.background;
  const auto encoded = [&](int c) { return static_cast<float>(srgbFromLinear(background[c])); };
  glClearColor(encoded(0), encoded(1), encoded(2), background.w());
  glClear(GL_COLOR_BUFFER_BIT);
  const bool isChequered = framebuffer == 0 && output_.isTransparent;
  if (isChequered) {
    programs_.use("screen.vert", "chequer.frag", {});
    quad_.draw();
  }
  const GlState state({.blends = isChequered});
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);

  // The tone map "film", for example, is the shader function toneFilm().
  std::string tone = nameOf(output_.toneMap);
  tone[0] = static_cast<char>(tone[0] - 'a' + 'A');
  Names defines = {"TONE tone" + tone, fmt::format("SAMPLES {}", output_.samples)};
  if (output_.hasGlare) defines.emplace_back("GLARE");
  if (output_.isSharpened) defines.emplace_back("SHARPEN");
  if (output_.hasGrain) defines.emplace_back("GRAIN");
  if (output_.backplate) {
    defines.emplace_back("BACKPLATE");
    backplateOnGpu_.bind(textureUnitOf("uBackplate"));
  } else if (output_.hasShadowCatcher && output_.isTransparent) {
    // CLEAR_SHADOW tells the shader that the ground's shadow lies on a transparent background.
    defines.emplace_back("CLEAR_SHADOW");
  }
  const Program& program = programs_.use("screen.vert", "resolve.frag", defines);
  program.set("uExposure", output_.exposure);
  program.set("uBackground", background);
  image_.color.bind(textureUnitOf("uImage"));
  const Scissor scissor(activeBox_, /*scale=*/1);
  quad_.draw();
  checkGl("tone mapping");
}

/// `radianceScale` is the pre-exposure factor with which the image was drawn, and is divided out.
FloatImage Canvas::readLinear(float radianceScale) const {
  if (!canDrawHalfFloats()) {
    throw Error(ExitCode::noContext,
                "an EXR screenshot needs EXT_color_buffer_float, which this driver lacks");
  }
  image_.use();
  FloatImage image(image_.size.width, image_.size.height, 4);
  const float scale = 1 / radianceScale;
  const auto [left, bottom, width, height] = activeBox_;
  const int samples = output_.samples;
  for (int y = 0; y < image.height; ++y) {
    std::vector<float> row(static_cast<std::size_t>(image.width) * 4);
    const int fromBottom = image.height - 1 - y;
    if (fromBottom >= bottom * samples && fromBottom < (bottom + height) * samples) {
      glReadPixels(left * samples, fromBottom, width * samples, 1, GL_RGBA, GL_FLOAT,
                   &row[static_cast<std::size_t>(left) * samples * 4]);
    }
    for (int x = 0; x < image.width; ++x) {
      const float* pixel = &row[static_cast<std::size_t>(x) * 4];
      const float alpha = std::min(pixel[3], 1.0F);
      for (int c = 0; c < 4; ++c)
        image.at(x, y, c) =
            (c < 3 ? pixel[c] * scale : alpha) + output_.background[c] * (1 - alpha);
    }
  }
  checkGl("reading the image");
  if (samples > 1) image = shrinkImage(image, output_.size.width, output_.size.height);
  if (output_.backplate) compositeOver(image, decodeTexture(backplate_));
  return image;
}

}  // namespace feltbake
