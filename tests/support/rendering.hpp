// Draws with the shipped shaders, and measures the pictures.
#pragma once

#include "app/capture.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

/// Makes the one headless context, if it is not there yet.
void useContext();

/// The value of a GLSL expression, of type vec3, over files of the shipped library.
Eigen::Vector3f evaluate(const std::string& expression,
                         const Names& includes = {"brdf.glsl", "tone.glsl"},
                         const Names& defines = {});

Renderer& rendererFor(const Bake& bake);

/// Validation light, a pinhole, and nothing behind the ball.
Settings plainSettings(float ballPx);
/// The same under one light alone.
Settings oneLight(float ballPx, const Eigen::Vector3f& toward);

/// Linear and premultiplied, in a square a quarter wider than the ball.
struct Picture : FloatImage {
  float ballPx;

  /// Of green, over the pixels for which `where(x, y)` holds; both are in radii, and y is up.
  [[nodiscard]] double mean(const std::function<bool(double x, double y)>& where) const;
  [[nodiscard]] double ringMean(double from, double to) const;
  /// Over the ball, whatever part of the picture it fills.
  [[nodiscard]] Eigen::Array3d meanColor() const;
  [[nodiscard]] double coveredPx() const;
};

Picture draw(const Bake& bake, const Settings& settings);
Picture draw(Renderer& renderer, const Settings& settings);

/// The RMS difference in colour over the ball once both are shrunk `factor` times, against the
/// mean.
double shrunkRms(const Picture& a, const Picture& b, int factor);

/// Green less its mean over 5 by 5 pixels, against that mean, in a square of `side` pixels.
std::vector<double> detailOf(const Picture& picture, int left, int top, int side);
double rmsOf(const std::vector<double>& values);
double correlation(const std::vector<double>& a, const std::vector<double>& b);

}  // namespace feltbake::test
