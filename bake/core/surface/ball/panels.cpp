#include "surface/ball/panels.hpp"

#include <algorithm>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// Shifts the back panel's sheet, so that the two show different fibres.
constexpr Uv kBackShift = {0.37, 0.21};

}  // namespace

Panels::Panels(double panelTurnRad)
    : cos_(portable::sinCos(panelTurnRad).cos), sin_(portable::sinCos(panelTurnRad).sin) {}

Vector3d Panels::turn(const Vector3d& d, double sign) const {
  return {cos_ * d[0] - sign * sin_ * d[1], sign * sin_ * d[0] + cos_ * d[1], d[2]};
}

Vector3d Panels::swap(const Vector3d& direction) const {
  const Vector3d local = turn(direction, -1);
  return turn({local.y(), local.x(), -local.z()}, 1);
}

Uv Panels::sheetOf(const Vector3d& direction, bool isFront) const {
  const Vector3d local = turn(isFront ? direction : swap(direction), -1);
  const double across = std::clamp(local.x(), -0.999, 0.999);
  const Uv shift = isFront ? Uv{} : kBackShift;
  return {kPanelScale * portable::atan2(local.y(), local.z()) + shift[0],
          kPanelScale * portable::log((1 + across) / (1 - across)) / 2 + shift[1]};
}

Vector3d Panels::directionOf(const Uv& sheet, bool isFront) const {
  const Uv shift = isFront ? Uv{} : kBackShift;
  const auto along = portable::sinCos((sheet[0] - shift[0]) / kPanelScale);
  const double grown = portable::exp(2 * (sheet[1] - shift[1]) / kPanelScale);
  const double x = (grown - 1) / (grown + 1);
  const double ring = std::sqrt(1 - x * x);
  const Vector3d front = turn({x, ring * along.sin, ring * along.cos}, 1);
  return isFront ? front : swap(front);
}

}  // namespace feltbake
