#include "studio/canvas.hpp"

#include "base/color.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Keeps drawing, and clearing, inside a box for as long as it lives.
struct Scissor {
  Scissor(const std::array<int, 4>& box, int scale) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale);
  }
  Scissor(const Scissor&) = delete;
  Scissor& operator=(const Scissor&) = delete;
  ~Scissor() { glDisable(GL_SCISSOR_TEST); }
};

/// The pixels of a picture that lie in or near `boundsPx`, which is measured from its middle.
std::array<int, 4> boxAround(const Eigen::AlignedBox2f& boundsPx, Size size, int samples) {
  constexpr float kSlack = 0.02F;
  if (boundsPx.isEmpty()) return {0, 0, size.width, size.height};
  const Eigen::Array2f sides(static_cast<float>(size.width), static_cast<float>(size.height));
  const auto corner = [&](const Eigen::Vector2f& px, float marginPx) -> Eigen::Array2i {
    return ((px + kSlack * (px - boundsPx.center())).array() / static_cast<float>(samples) +
            sides / 2 + marginPx)
        .max(0)
        .min(sides)
        .cast<int>();
  };
  const Eigen::Array2i low = corner(boundsPx.min(), -4);
  const Eigen::Array2i high = corner(boundsPx.max(), 5);
  return {low.x(), low.y(), high.x() - low.x(), high.y() - low.y()};
}

void clear(const GlTarget& target, const std::array<int, 4>& box, int samples) {
  target.use();
  const Scissor scissor(box, samples);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

/// `image` is premultiplied, and `under` is not.
void layOver(FloatImage& image, const FloatImage& under) {
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const float shown = under.at(x, y, 3) * (1 - image.at(x, y, 3));
      for (int c = 0; c < 4; ++c) image.at(x, y, c) += shown * (c < 3 ? under.at(x, y, c) : 1);
    }
  }
}

}  // namespace

void Canvas::fitBackplate(const Output& output) {
  if (output.backplate == output_.backplate && output.size == output_.size) return;
  Texture fitted = output.backplate->filling(output.size);
  // As plain codes, which no driver's sRGB table can change.
  fitted.shape.format = PixelFormat::rgba8;
  backplateOnGpu_ = uploadTexture(fitted, Mapping::octahedral);
  fitted.shape.format = PixelFormat::rgba8Srgb;
  backplate_ = std::move(fitted);
}

void Canvas::begin(Output output) {
  const Size size = {output.size.width * output.samples, output.size.height * output.samples};
  if (picture_.size != size) picture_ = GlTarget(linearFormat(), size, true);
  if (output.backplate) {
    fitBackplate(output);
    output.boundsPx = {};
  }
  output_ = std::move(output);
  box_ = boxAround(output_.boundsPx, output_.size, output_.samples);
  // Glare reads far outside the box.
  clear(picture_, output_.hasGlare ? boxAround({}, output_.size, 1) : box_, output_.samples);
}

void Canvas::drawThroughLens(const Eigen::Vector3f& blur, const Eigen::AlignedBox2f& boundsPx,
                             const std::function<void()>& draw) {
  if (layer_.size != picture_.size) layer_ = GlTarget(linearFormat(), picture_.size, true);
  clear(layer_, boxAround({}, output_.size, 1), output_.samples);
  draw();
  picture_.use();
  programs_.use("screen.vert", "lens.frag", {}).set("uBlur", blur);
  layer_.color.bind(unitOf("uPicture"));
  layer_.depth.bind(unitOf("uDepth"));
  const GlState state({.blends = true});
  const Scissor scissor(boxAround(boundsPx, output_.size, output_.samples), output_.samples);
  quad_.draw();
}

void Canvas::drawOutOfFocus(const Eigen::Vector3f& lens, const std::function<void()>& draw) {
  constexpr int kWideShrink = 4;
  if (const Size size = picture_.size; sharpStage_.size != size) {
    const int levels = TextureShape{PixelFormat::rgba8, size.width, size.height}.levels();
    wideBlur_ = GlTarget(linearFormat(),
                         {(size.width + kWideShrink - 1) / kWideShrink,
                          (size.height + kWideShrink - 1) / kWideShrink},
                         false);
    sharpStage_ = GlTarget(linearFormat(), size, false, 1, levels);
  }
  sharpStage_.use();
  draw();
  wideBlur_.use();
  sharpStage_.color.bind(unitOf("uPicture"));
  glGenerateMipmap(GL_TEXTURE_2D);
  programs_.use("screen.vert", "bokeh.frag", {"WIDE"}).set("uStageLens", lens);
  quad_.draw();
  picture_.use();
  wideBlur_.color.bind(unitOf("uWideBlur"));
  programs_.use("screen.vert", "bokeh.frag", {}).set("uStageLens", lens);
  quad_.draw();
}

void Canvas::spreadGlare() {
  // In pixels of the small picture. The veil is as wide against the picture at any size.
  constexpr int kRows = 96;
  constexpr std::array<float, 2> kReach = {1, 4.5F};
  const int longest = std::max(output_.size.width, output_.size.height);
  const int shortest = std::max(std::min(output_.size.width, output_.size.height), longest / 4);
  const Size size = {std::max(kRows * output_.size.width / shortest, 1),
                     std::max(kRows * output_.size.height / shortest, 1)};
  const Program& program = programs_.use("screen.vert", "glare.frag", {});
  for (std::size_t pass = 0; pass < glare_.size(); ++pass) {
    if (glare_[pass].size != size) glare_[pass] = GlTarget(linearFormat(), size, false);
    glare_[pass].use();
    (pass == 0 ? picture_ : glare_[0]).color.bind(unitOf("uPicture"));
    program.set("uReach", {kReach[pass] / static_cast<float>(size.width),
                           kReach[pass] / static_cast<float>(size.height)});
    quad_.draw();
  }
  glare_[1].color.bind(unitOf("uGlare"));
}

std::size_t Canvas::bytes() const {
  return picture_.bytes() + layer_.bytes() + sharpStage_.bytes() + wideBlur_.bytes() +
         glare_[0].bytes() + glare_[1].bytes();
}

void Canvas::resolve(GLuint framebuffer) {
  if (output_.hasGlare) spreadGlare();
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

  std::string tone = nameOf(output_.toneMap);
  tone[0] = static_cast<char>(tone[0] - 'a' + 'A');
  Names defines = {"TONE tone" + tone, fmt::format("SAMPLES {}", output_.samples)};
  if (output_.hasGlare) defines.emplace_back("GLARE");
  if (output_.isSharpened) defines.emplace_back("SHARPEN");
  if (output_.hasGrain) defines.emplace_back("GRAIN");
  if (output_.backplate) {
    defines.emplace_back("BACKPLATE");
    backplateOnGpu_.bind(unitOf("uBackplate"));
  } else if (output_.hasShadowAlone && output_.isTransparent)
    defines.emplace_back("CLEAR_SHADOW");
  const Program& program = programs_.use("screen.vert", "resolve.frag", defines);
  program.set("uExposure", output_.exposure);
  program.set("uBackground", background);
  picture_.color.bind(unitOf("uPicture"));
  const Scissor scissor(box_, 1);
  quad_.draw();
  checkGl("tone mapping");
}

FloatImage Canvas::readLinear(float radianceScale) const {
  if (!canDrawHalfFloats()) {
    throw Error(ExitCode::noContext,
                "an EXR screenshot needs EXT_color_buffer_float, which this driver lacks");
  }
  picture_.use();
  FloatImage image(picture_.size.width, picture_.size.height, 4);
  const float scale = 1 / radianceScale;
  const auto [left, bottom, width, height] = box_;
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
  checkGl("reading the picture");
  if (samples > 1) image = shrinkImage(image, output_.size.width, output_.size.height);
  if (output_.backplate) layOver(image, decodeTexture(backplate_));
  return image;
}

}  // namespace feltbake
