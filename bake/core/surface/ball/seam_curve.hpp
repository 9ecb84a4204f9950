// The seam's centreline on the unit sphere.
//
// Both curves have the same symmetry in the panel frame: they mirror in x and in y, and a half
// turn about (1, 1, 0) swaps the two panels. There the +Z panel is long along Y, and t from 0 to π
// covers the quarter with x, y >= 0. The ball's frame is the panel frame turned about +Z.
#pragma once

#include "base/vector.hpp"
#include "config/config.hpp"

namespace feltbake {

struct CurveFrame {
  Vector3d point;
  Vector3d tangent;  ///< unit, toward growing t
  Vector3d left;     ///< unit, toward the +Z panel
  double speed;      ///< radians of arc for each unit of t
  double curvature;  ///< geodesic; positive where the curve turns left
};

class SeamCurve {
 public:
  explicit SeamCurve(const SeamConfig& config);

  /// In the panel frame. t runs from 0 to 4π.
  [[nodiscard]] Vector3d point(double t) const;
  [[nodiscard]] CurveFrame frame(double t) const;

  [[nodiscard]] double length() const;
  /// `count` values of t, evenly spaced along the whole curve.
  [[nodiscard]] std::vector<double> evenParameters(int count) const;

  [[nodiscard]] double panelTurnRad() const;
  [[nodiscard]] Eigen::Matrix3d ballFromPanel() const;

 private:
  bool isHypar_;
  double amplitudeRad_;
  double twistRad_;
  double hyparK_;
};

/// The values of t at which the running sum of `weights`, one for each equal step from 0 to `end`,
/// passes the middle of each of `count` equal shares.
std::vector<double> splitEvenly(const std::vector<double>& weights, double end, int count);

/// Throws if the seam crosses itself, or leaves no room for its own width.
void checkSeamFits(const SeamConfig& config, double radiusMm);

}  // namespace feltbake
