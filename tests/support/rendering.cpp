// Implements the helpers that render and measure images. `ballPx` is the ball's diameter in pixels.
// An image is planar RGBA, so channel 1 is green and channel 3 is alpha.
#include "support/rendering.hpp"

#include <numeric>

#include "base/portable_math.hpp"
#include "studio/headless.hpp"
#include "texture/resample.hpp"

namespace feltbake::test {

void ensureGlContext() {
  // The context is never destroyed, because the driver's own exit handlers may run first.
  static const auto* const context = new HeadlessContext();
  static_cast<void>(context);
}

Eigen::Vector3f evaluateGlsl(const std::string& expression, const Names& includes,
                             const Names& defines) {
  ensureGlContext();
  const GlTarget target(GL_RGBA32F, {1, 1}, /*hasDepth=*/false);
  std::string source = "#version 300 es\nprecision highp float;\n";
  for (const std::string& name : includes) source += "#include \"" + name + "\"\n";
  const Program program(
      "#version 300 es\nlayout(location = 0) in vec2 a; void main() { gl_Position = vec4(a, 0, 1); "
      "}",
      source + "out vec4 o; void main() { o = vec4(" + expression + ", 1); }", defines);
  makeQuad().draw();
  Eigen::Vector4f value;
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, value.data());
  return value.head<3>();
}

Renderer& rendererFor(const Bake& bake) {
  ensureGlContext();
  static auto* const renderers = new std::map<fs::path, Renderer>();
  if (!renderers->contains(bake.folder))
    renderers->try_emplace(bake.folder, std::make_unique<GpuBake>(bake.folder));
  return renderers->at(bake.folder);
}

Settings plainSettings(float ballPx) {
  Settings settings;
  settings.ballPx = ballPx;
  // This lighting set-up is three white lights under a uniform sky.
  settings.light.setUp = SetUp::validation;
  settings.light.ground = false;
  settings.background = "none";
  settings.apertureMm = 0;
  return settings;
}

Settings singleLightSettings(float ballPx, const Eigen::Vector3f& toLight) {
  Settings settings = plainSettings(ballPx);
  constexpr float kIrradiance = 3;
  settings.light.lights = {{toLight, kIrradiance, /*isPoint=*/false}};
  settings.light.skyScale = 0;
  return settings;
}

RenderedImage draw(const Bake& bake, const Settings& settings) {
  return draw(rendererFor(bake), settings);
}

RenderedImage draw(Renderer& renderer, const Settings& settings) {
  // The side is rounded up to a multiple of 8, so that the image can be downsampled evenly.
  const int side = static_cast<int>(std::ceil(settings.ballPx * 1.25F / 8)) * 8;
  renderer.draw(settings, {side, side});
  return {renderer.readLinear(), settings.ballPx};
}

double RenderedImage::mean(const std::function<bool(double, double)>& where) const {
  double sum = 0;
  int count = 0;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if (!where((2.0 * x + 1 - width) / ballPx, (height - 2.0 * y - 1) / ballPx)) continue;
      sum += at(x, y, 1);
      ++count;
    }
  }
  return sum / count;
}

double RenderedImage::ringMean(double from, double to) const {
  return mean(
      [&](double x, double y) { return std::hypot(x, y) >= from && std::hypot(x, y) < to; });
}

double RenderedImage::coveredPx() const {
  return std::accumulate(&values[3 * pixels()], values.data() + values.size(), 0.0);
}

Eigen::Array3d RenderedImage::meanColor() const {
  Eigen::Array3d sum;
  for (int c = 0; c < 3; ++c)
    sum[c] = std::accumulate(&values[c * pixels()], &values[(c + 1) * pixels()], 0.0);
  return sum / coveredPx();
}

double relativeRmsDifference(const RenderedImage& a, const RenderedImage& b, int factor) {
  const FloatImage first = shrinkImage(a, a.width / factor, a.height / factor);
  const FloatImage second = shrinkImage(b, a.width / factor, a.height / factor);
  double squares = 0;
  for (std::size_t i = 0; i < 3 * first.pixels(); ++i)
    squares += square(first.values[i] - second.values[i]);
  return std::sqrt(squares / (3 * a.coveredPx() / (factor * factor))) / a.meanColor().mean();
}

std::vector<double> highPass(const RenderedImage& image, int left, int top, int side) {
  std::vector<double> detail;
  for (int y = top; y < top + side; ++y) {
    for (int x = left; x < left + side; ++x) {
      // The 1e-9 makes a black neighbourhood give 0, and not NaN.
      double localMean = 1e-9;
      for (int i = 0; i < 25; ++i) localMean += image.at(x + i % 5 - 2, y + i / 5 - 2, 1) / 25;
      detail.push_back((image.at(x, y, 1) + 1e-9) / localMean - 1);
    }
  }
  return detail;
}

double rmsOf(const std::vector<double>& values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

double correlation(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size()) /
         (rmsOf(a) * rmsOf(b));
}

}  // namespace feltbake::test
