// Maps each of a ball's two felt panels to a flat sheet, with a Mercator projection. The front
// panel is centred on +Z and the back panel on -Z. kPanelScale is the projection's scale at its
// equator.
#include "surface/ball/panels.hpp"

#include <algorithm>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// The offset of the back panel's sheet, in ball radii, so that the two panels show different
/// fibres.
constexpr Uv kBackShift = {0.37, 0.21};

}  // namespace

Panels::Panels(double panelRotationRad)
    : cos_(portable::sinCos(panelRotationRad).cos), sin_(portable::sinCos(panelRotationRad).sin) {}

/// Rotates about +Z: into the ball's frame if `sign` is 1, and into the panels' own if it is -1.
Vector3d Panels::rotate(const Vector3d& d, double sign) const {
  return {cos_ * d[0] - sign * sin_ * d[1], sign * sin_ * d[0] + cos_ * d[1], d[2]};
}

/// Applies the 180° rotation that maps each panel onto the other.
Vector3d Panels::swap(const Vector3d& direction) const {
  const Vector3d local = rotate(direction, -1);
  return rotate({local.y(), local.x(), -local.z()}, 1);
}

Uv Panels::sheetOf(const Vector3d& direction, bool isFront) const {
  const Vector3d local = rotate(isFront ? direction : swap(direction), -1);
  // The clamp avoids the poles, which Mercator's projection sends to infinity.
  const double sinLatitude = std::clamp(local.x(), -0.999, 0.999);
  const Uv shift = isFront ? Uv{} : kBackShift;
  return {kPanelScale * portable::atan2(local.y(), local.z()) + shift[0],
          kPanelScale * portable::log((1 + sinLatitude) / (1 - sinLatitude)) / 2 + shift[1]};
}

Vector3d Panels::directionOf(const Uv& sheet, bool isFront) const {
  const Uv shift = isFront ? Uv{} : kBackShift;
  const auto longitude = portable::sinCos((sheet[0] - shift[0]) / kPanelScale);
  // The inverse of Mercator's y is sin(latitude) = tanh(y).
  const double exp2y = portable::exp(2 * (sheet[1] - shift[1]) / kPanelScale);
  const double x = (exp2y - 1) / (exp2y + 1);
  const double cosLatitude = std::sqrt(1 - x * x);
  const Vector3d front = rotate({x, cosLatitude * longitude.sin, cosLatitude * longitude.cos}, 1);
  return isFront ? front : swap(front);
}

}  // namespace feltbake
