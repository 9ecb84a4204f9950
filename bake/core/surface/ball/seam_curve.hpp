// The seam's centreline on the unit sphere.
//
// Both kinds of curve (see SeamPath) have the same symmetry in the panel frame: they are
// mirror-symmetric in x and in y, and a 180° rotation about (1, 1, 0) swaps the two panels. In that
// frame the +Z panel is long along Y, and t from 0 to π covers the quarter with x, y >= 0. The
// ball's frame is the panel frame rotated about +Z.
#pragma once

#include "base/vector.hpp"
#include "config/config.hpp"

namespace feltbake {

/// The local geometry of the curve at one value of its parameter t.
struct CurveFrame {
  Vector3d point;
  Vector3d tangent;  ///< The unit vector in the direction of increasing t.
  Vector3d left;     ///< The unit vector across the seam, toward the +Z panel.
  double speed;      ///< The arc length, in radians, per unit of t.
  double curvature;  ///< The geodesic curvature, positive where the curve turns left.
};

class SeamCurve {
 public:
  explicit SeamCurve(const SeamConfig& config);

  /// Returns the point at `t`, in the panel frame. `t` runs from 0 to 4π.
  [[nodiscard]] Vector3d point(double t) const;
  [[nodiscard]] CurveFrame frame(double t) const;

  /// Returns the length of the whole curve on the unit sphere.
  [[nodiscard]] double length() const;
  /// Returns `count` values of t that are evenly spaced by arc length along the whole curve.
  [[nodiscard]] std::vector<double> evenParameters(int count) const;

  /// Returns the rotation about +Z from the panel frame to the ball's frame.
  [[nodiscard]] double panelRotationRad() const;
  [[nodiscard]] Eigen::Matrix3d ballFromPanel() const;

 private:
  bool isHypar_;         ///< Whether the curve is where a hyperbolic paraboloid meets the sphere.
  double amplitudeRad_;  ///< For the sinusoid: the angle from +Z to the nearest point of the seam.
  double twistRad_;      ///< For the sinusoid: how much the panels widen at their ends.
  double hyparK_;        ///< For the hyperbolic paraboloid: k in z = k·x·y.
};

/// Returns `count` values of t by stratified inverse-CDF sampling, at the middle of each stratum.
/// `weights` is the density, with one entry for each equal step of t from 0 to `end`.
std::vector<double> splitEvenly(const std::vector<double>& weights, double end, int count);

/// Throws if the seam crosses itself, or if it bends or approaches itself too tightly for its
/// width.
void checkSeamFits(const SeamConfig& config, double radiusMm);

}  // namespace feltbake
