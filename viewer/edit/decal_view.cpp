// Projects decals into the viewport. In this file, a print is one appearance of a decal, and a
// PrintFrame is its centre and axes on the surface. A decal's `xMm` and `yMm` are its offset from a
// panel's centre. `surface.facts` holds the surface's fixed measurements: `sizeMm` is its width,
// and `periodMm` is the length at which a swatch repeats, or 0 for any other surface. `ballPx` is
// the ball's diameter in pixels.
#include "edit/decal_view.hpp"

#include "base/portable_math.hpp"
#include "base/vector.hpp"

namespace feltbake {
namespace {

constexpr int kPointsPerSide = 10;  ///< The outline points on each side of a decal.
/// This distance is reported for a print that is not visible.
constexpr float kHiddenDistancePx = 1e9F;
constexpr double kMaxOffsetMm = 1000;  ///< The limit of the xMm and yMm config keys.

/// Returns the end of an approximate geodesic from `fromMm`, with the direction and length of
/// `offsetMm`. Each short step is projected back onto the surface.
Vector3d walkAlongSurface(const Surface& surface, const Vector3d& fromMm, Vector3d offsetMm) {
  constexpr int kSteps = 12;
  const double stepMm = offsetMm.norm() / kSteps;
  Vector3d positionMm = fromMm;
  for (int step = 0; step < kSteps; ++step) {
    const Vector3d nextMm = surface.pointAboveMm(positionMm + offsetMm.normalized() * stepMm, 0);
    offsetMm = nextMm - positionMm;
    positionMm = nextMm;
  }
  return positionMm;
}

/// Rounds to one decimal place. Adding 0.0 turns -0 into 0.
double roundToTenth(double value) {
  return std::round(value * 10) / 10 + 0.0;
}

}  // namespace

/// The camera only projects points here, so its plane of focus (`focusRadii`) does not matter.
DecalView::DecalView(const Surface& surface, const Settings& settings, Size size, float ballPx)
    : surface_(surface),
      rotation_(settings.rotation),
      camera_(settings, size, ballPx, static_cast<float>(surface.facts.sizeMm / 2),
              static_cast<float>(surface.facts.sizeMm / 2), /*focusRadii=*/0) {}

Eigen::Vector3f DecalView::toWorld(const Vector3d& vector) const {
  return rotation_ * vector.cast<float>();
}

DecalView::OutlinePoint DecalView::project(const Vector3d& pointMm, const Vector3d& normal) const {
  // A swatch's print positions are already relative to its centre.
  const Vector3d originMm =
      surface_.facts.periodMm > 0 ? Vector3d(Vector3d::Zero()) : surface_.facts.centreMm;
  const Eigen::Vector3f worldMm = toWorld(pointMm) - toWorld(originMm);
  return {camera_.projectToPixels(worldMm), (camera_.eyeMm() - worldMm).dot(toWorld(normal)) > 0};
}

std::vector<DecalView::Outline> DecalView::outlines(const Decal& decal,
                                                    double heightOverWidth) const {
  std::vector<Outline> polygons;
  for (const PrintFrame& frame : surface_.placeDecal(decal)) {
    std::vector<Vector3d> pointsMm;
    for (int side = 0; side < 4; ++side) {
      for (int i = 0; i < kPointsPerSide; ++i) {
        // Take a point on the bottom edge of a unit square, and rotate it onto this side.
        Uv unitPoint = {1.0 * i / kPointsPerSide - 0.5, -0.5};
        for (int quarterTurn = 0; quarterTurn < side; ++quarterTurn)
          unitPoint = {-unitPoint[1], unitPoint[0]};
        const Vector3d offsetMm = decal.widthMm * (unitPoint[0] * frame.right +
                                                   unitPoint[1] * heightOverWidth * frame.up);
        pointsMm.push_back(surface_.facts.periodMm > 0
                               ? Vector3d(frame.centreMm + offsetMm)
                               : walkAlongSurface(surface_, frame.centreMm, offsetMm));
      }
    }
    // A site holds the position and normal of the nearest point on the surface.
    const Sites sites = surface_.sitesNear(pointsMm);
    Outline& outline = polygons.emplace_back();
    for (int i = 0; i < std::ssize(pointsMm); ++i)
      outline.push_back(project(pointsMm[i], sites.normalAt(i)));
  }
  return polygons;
}

std::optional<std::size_t> DecalView::printAt(const Decal& decal, double heightOverWidth,
                                              const Eigen::Vector2f& px) const {
  const std::vector<Outline> polygons = outlines(decal, heightOverWidth);
  for (std::size_t print = 0; print < polygons.size(); ++print) {
    if (distancePx(decal, print, px) >= kHiddenDistancePx) continue;
    // This is the even-odd test for a point in a polygon.
    bool isInside = false;
    Eigen::Vector2f a = polygons[print].back().px;
    for (const OutlinePoint& corner : polygons[print]) {
      const Eigen::Vector2f b = std::exchange(a, corner.px);
      if ((a.y() > px.y()) != (b.y() > px.y()) &&
          px.x() < mix(a.x(), b.x(), (px.y() - a.y()) / (b.y() - a.y()))) {
        isInside = !isInside;
      }
    }
    if (isInside) return print;
  }
  return std::nullopt;
}

Eigen::Vector2f DecalView::centrePx(const Decal& decal, std::size_t print) const {
  const PrintFrame frame = surface_.placeDecal(decal).at(print);
  return project(frame.centreMm, frame.normal).px;
}

float DecalView::distancePx(const Decal& decal, std::size_t print,
                            const Eigen::Vector2f& px) const {
  const std::vector<PrintFrame> frames = surface_.placeDecal(decal);
  const double maxOffsetMm =
      surface_.facts.periodMm > 0 ? surface_.facts.periodMm / 2 : kMaxOffsetMm;
  if (print >= frames.size() || std::max(std::abs(decal.xMm), std::abs(decal.yMm)) > maxOffsetMm)
    return kHiddenDistancePx;
  const OutlinePoint centre = project(frames[print].centreMm, frames[print].normal);
  return centre.isVisible ? (centre.px - px).norm() : kHiddenDistancePx;
}

/// Returns the decal slid along the surface until the centre of `print` is nearest to `px`.
Decal DecalView::moved(Decal decal, std::size_t print, const Eigen::Vector2f& px) const {
  // Surface has no inverse of placeDecal(), so this uses a pattern search. It moves to the best of
  // the eight neighbours on a grid, and halves the step when none is better.
  constexpr int kMaxSteps = 400;
  constexpr double kMinStepMm = 0.02;
  float bestDistance = distancePx(decal, print, px);
  double stepMm = surface_.facts.sizeMm / 16;
  for (int step = 0; step < kMaxSteps && stepMm > kMinStepMm; ++step) {
    const Decal from = decal;
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      Decal next = from;
      const std::div_t cell = std::div(neighbour, 3);
      next.xMm += (cell.quot - 1) * stepMm;
      next.yMm += (cell.rem - 1) * stepMm;
      const float distance = distancePx(next, print, px);
      if (distance >= bestDistance) continue;
      bestDistance = distance;
      decal = next;
    }
    if (decal.xMm == from.xMm && decal.yMm == from.yMm) stepMm /= 2;
  }
  decal.xMm = roundToTenth(decal.xMm);
  decal.yMm = roundToTenth(decal.yMm);
  return decal;
}

/// Returns the decal centred at `px`, and rotated to be upright on screen.
Decal DecalView::placed(Decal decal, const Eigen::Vector2f& px) const {
  // Find a starting point for moved() on a coarse grid that covers a disc on each panel.
  constexpr int kGridRadius = 4;
  const double stepMm = 0.2 * surface_.facts.sizeMm;
  double bestDistance = std::numeric_limits<double>::max();
  Decal start = decal;
  for (const PanelChoice panel : {PanelChoice::front, PanelChoice::back}) {
    for (int row = -kGridRadius; row <= kGridRadius; ++row) {
      for (int column = -kGridRadius; column <= kGridRadius; ++column) {
        start.panel = panel;
        start.xMm = column * stepMm;
        start.yMm = row * stepMm;
        const double distance = distancePx(start, /*print=*/0, px);
        if (distance >= bestDistance || row * row + column * column > kGridRadius * kGridRadius)
          continue;
        bestDistance = distance;
        decal = start;
      }
    }
  }
  decal = moved(decal, /*print=*/0, px);
  for (const PrintFrame& frame : surface_.placeDecal(decal)) {
    const Eigen::Vector3f right = toWorld(frame.right);
    const Eigen::Vector3f up = toWorld(frame.up);
    decal.angleDeg = std::round(std::atan2(-right.y(), up.y()) / kRadiansPerDegree) + 0.0;
  }
  return decal;
}

}  // namespace feltbake
