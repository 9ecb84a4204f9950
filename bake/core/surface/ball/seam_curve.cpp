// Evaluates the centreline of a ball's seam on the unit sphere, for t from 0 to 4π. The curve is
// either a sinusoid in spherical coordinates or a "hypar", which is the sphere's intersection with
// the hyperbolic paraboloid z = k·x·y.
#include "surface/ball/seam_curve.hpp"

#include <numeric>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// Returns the arc length of each of many equal steps of t along the whole curve.
std::vector<double> arcSteps(const SeamCurve& curve) {
  constexpr int kSteps = 2048;
  constexpr double kStep = 4 * kPi / kSteps;
  std::vector<double> arcs(kSteps);
  for (int i = 0; i < kSteps; ++i) arcs[i] = curve.frame((i + 0.5) * kStep).speed * kStep;
  return arcs;
}

}  // namespace

SeamCurve::SeamCurve(const SeamConfig& config)
    : isHypar_(config.curve == SeamPath::hypar),
      amplitudeRad_(config.amplitudeRad),
      twistRad_(config.twistRad),
      hyparK_(config.hyparK) {}

Vector3d SeamCurve::point(double t) const {
  const auto [sinT, cosT] = portable::sinCos(t);
  if (isHypar_) {
    // After a rotation by 45°, the hyperbolic paraboloid meets the sphere where z = c (1 - z²), at
    // the azimuth t/2.
    const double c = hyparK_ / 2 * cosT;
    const double z = 2 * c / (1 + std::sqrt(1 + 4 * c * c));
    const double ringRadius = std::sqrt(1 - z * z);
    const auto azimuth = portable::sinCos(t / 2);
    return {ringRadius * azimuth.cos, ringRadius * azimuth.sin, z};
  }
  // phi is the polar angle, whose minimum is amplitudeRad_. theta is the azimuth, which twistRad_
  // modulates to widen the panels' ends.
  const auto phi = portable::sinCos(kPi / 2 - (kPi / 2 - amplitudeRad_) * cosT);
  const auto theta = portable::sinCos(t / 2 + twistRad_ * 2 * sinT * cosT);
  return {phi.sin * theta.cos, phi.sin * theta.sin, phi.cos};
}

CurveFrame SeamCurve::frame(double t) const {
  // This step balances truncation error against rounding error in the second difference.
  constexpr double kStep = 1e-4;
  const Vector3d before = point(t - kStep);
  const Vector3d here = point(t);
  const Vector3d after = point(t + kStep);
  const Vector3d velocity = (after - before) / (2 * kStep);
  const Vector3d acceleration = (after - 2 * here + before) / (kStep * kStep);
  const Vector3d left = here.cross(velocity).normalized();
  const double speed = std::max(velocity.norm(), 1e-12);
  // Eigen's dot() is avoided because Eigen 3 and Eigen 5 add its terms in different orders.
  const double sideways = acceleration.cwiseProduct(left).sum();
  // The fields are the point, the tangent, the left vector, the speed and the geodesic curvature.
  return {here, left.cross(here), left, speed, sideways / (speed * speed)};
}

double SeamCurve::length() const {
  const std::vector<double> arcs = arcSteps(*this);
  return std::accumulate(arcs.begin(), arcs.end(), 0.0);
}

std::vector<double> SeamCurve::evenParameters(int count) const {
  return splitEvenly(arcSteps(*this), 4 * kPi, count);
}

double SeamCurve::panelRotationRad() const {
  return isHypar_ ? kPi / 4 : 0;
}

Eigen::Matrix3d SeamCurve::ballFromPanel() const {
  const auto [sin, cos] = portable::sinCos(panelRotationRad());
  return Eigen::Matrix3d{{cos, -sin, 0}, {sin, cos, 0}, {0, 0, 1}};
}

/// Returns `count` values from 0 to `end` whose density follows `weights` (inverse-CDF sampling).
std::vector<double> splitEvenly(const std::vector<double>& weights, double end, int count) {
  const double weightPerSample = std::accumulate(weights.begin(), weights.end(), 0.0) / count;
  std::vector<double> parameters;
  std::size_t step = 0;
  double cumulativeWeight = 0;
  for (int i = 0; i < count; ++i) {
    const double targetWeight = (i + 0.5) * weightPerSample;
    while (cumulativeWeight + weights[step] < targetWeight) cumulativeWeight += weights[step++];
    const double steps =
        static_cast<double>(step) + (targetWeight - cumulativeWeight) / weights[step];
    parameters.push_back(steps * end / static_cast<double>(weights.size()));
  }
  return parameters;
}

}  // namespace feltbake
