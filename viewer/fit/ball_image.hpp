// A close crop of a ball, and the perspective that relates its pixels to points on the ball.
#pragma once

#include <optional>

#include "config/config.hpp"
#include "fit/plane.hpp"

namespace feltbake::fit {

/// A photograph has no scale, so every ball is taken to have the default radius.
inline const float kBallRadiusMm = static_cast<float>(Config().ballRadiusMm);

struct Circle {
  Vector2f centre;  ///< In pixels from the image's top left corner.
  float radius;
};

/// Returns the unit vector at `step` of `steps` equal steps around a circle.
inline Vector2f directionAt(int step, int steps) {
  const auto angleRad = static_cast<float>(2 * kPi * step / steps);
  return {std::cos(angleRad), std::sin(angleRad)};
}

/// A square image of a ball with a margin around it, from a photograph or from a render.
struct BallImage {
  ColorImage color;  ///< The linear values of the displayed colours.
  Circle outline;    ///< The visible edge, which is a little outside the ball's nominal radius.

  [[nodiscard]] Eigen::Index side() const { return color[0].rows(); }
  [[nodiscard]] float pxPerMm() const { return outline.radius / kBallRadiusMm; }
  /// Returns a mask of the disc within `radii` outline radii of the centre.
  [[nodiscard]] Plane discMask(float radii) const;
};

/// feltview's camera. Points are in ball radii, with the origin at the ball's centre, X to the
/// right, Y up and Z toward the eye. A point on the ball is therefore also its normal.
struct Projection {
  Circle disc;          ///< The image of the ball's nominal sphere.
  float distanceRadii;  ///< The distance from the eye to the ball's centre.

  [[nodiscard]] Vector2f pixelOf(const Vector3f& point) const;
  /// Returns the point of the ball that is seen at `pixel`, or nothing if the ray misses the ball.
  [[nodiscard]] std::optional<Vector3f> normalAt(const Vector2f& pixel) const;
  /// Returns the unit direction from `point` to the eye.
  [[nodiscard]] Vector3f toEye(const Vector3f& point) const;
  /// Returns the cosine of the view angle, which is negative on the hidden side of the ball.
  [[nodiscard]] float facing(const Vector3f& normal) const { return normal.dot(toEye(normal)); }
};

/// Returns the projection in which a ball has this visible outline.
Projection projectionOf(const Circle& outline, float distanceRadii);

/// Estimates the colour that each pixel would have if the ball were all felt, with no seam or
/// print. It is the quantile `fraction` of the colours within `radiusMm`, among the pixels that
/// `feltMask` selects.
ColorImage plainFeltOf(const BallImage& image, const Plane& feltMask, float radiusMm,
                       float fraction = 0.5F);

}  // namespace feltbake::fit
