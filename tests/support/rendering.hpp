// Test helpers that render with the shipped shaders, and measure the resulting images.
// `ballPx` is always the ball's diameter in pixels.
#pragma once

#include "app/capture.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

/// Creates the headless OpenGL context that all tests use, if it does not exist yet.
void ensureGlContext();

/// Runs a GLSL expression of type vec3 on the GPU, and returns its value. `includes` names files of
/// the shader library.
Eigen::Vector3f evaluateGlsl(const std::string& expression,
                             const Names& includes = {"brdf.glsl", "srgb.glsl", "tone.glsl"},
                             const Names& defines = {});

/// Returns a renderer for the bake. It is cached, so that its shaders are compiled only once.
Renderer& rendererFor(const Bake& bake);

/// Returns settings with three white lights under a uniform sky, a pinhole camera, no ground and a
/// transparent background.
Settings plainSettings(float ballPx);
/// Returns the same settings with one distant light and a black sky.
Settings singleLightSettings(float ballPx, const Eigen::Vector3f& toLight);

/// A linear, premultiplied render with the ball at its centre.
struct RenderedImage : FloatImage {
  float ballPx;  ///< The ball's diameter in pixels.

  /// Returns the mean of the green channel over the pixels for which `where(x, y)` is true. The
  /// coordinates are in ball radii from the centre, with Y up.
  [[nodiscard]] double mean(const std::function<bool(double x, double y)>& where) const;
  /// Returns that mean over the ring between two radii.
  [[nodiscard]] double ringMean(double from, double to) const;
  /// Returns the mean colour weighted by alpha, which does not depend on the ball's size in the
  /// image.
  [[nodiscard]] Eigen::Array3d meanColor() const;
  /// Returns the sum of alpha, which is the ball's area in pixels.
  [[nodiscard]] double coveredPx() const;
};

/// These two functions render a square image that is a quarter wider than the ball.
RenderedImage draw(const Bake& bake, const Settings& settings);
RenderedImage draw(Renderer& renderer, const Settings& settings);

/// Downsamples both images by `factor`, and returns their RMS difference in colour over the ball,
/// as a fraction of the mean colour of `a`.
double relativeRmsDifference(const RenderedImage& a, const RenderedImage& b, int factor);

/// Returns the fine detail in a square of `side` pixels: each pixel's green value divided by the
/// mean of its 5x5 neighbourhood, minus 1.
std::vector<double> highPass(const RenderedImage& image, int left, int top, int side);
double rmsOf(const std::vector<double>& values);
/// Returns the normalised cross-correlation of two signals whose means are zero.
double correlation(const std::vector<double>& a, const std::vector<double>& b);

}  // namespace feltbake::test
