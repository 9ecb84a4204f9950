#include "edit/decal_view.hpp"

#include "base/portable_math.hpp"
#include "base/vector.hpp"

namespace feltbake {
namespace {

constexpr int kPointsASide = 10;
constexpr float kUnseenPx = 1e9F;
constexpr double kFurthestMm = 1000;  ///< as xMm and yMm allow

/// Where a straight walk along the surface ends.
Direction walk(const Surface& surface, const Direction& fromMm, Vector offsetMm) {
  constexpr int kSteps = 12;
  const double stepMm = offsetMm.norm() / kSteps;
  Vector at = toVector(fromMm);
  for (int step = 0; step < kSteps; ++step) {
    const Vector next =
        toVector(surface.standOffMm(toArray(at + offsetMm.normalized() * stepMm), 0));
    offsetMm = next - at;
    at = next;
  }
  return toArray(at);
}

double rounded(double value) {
  return std::round(value * 10) / 10 + 0.0;  // the sum turns -0 into 0
}

}  // namespace

DecalView::DecalView(const Surface& surface, const Settings& settings, Size size, float ballPx)
    : surface_(surface),
      rotation_(settings.rotation),
      camera_(settings, size, ballPx, static_cast<float>(surface.facts.sizeMm / 2),
              static_cast<float>(surface.facts.sizeMm / 2), 0) {}

Eigen::Vector3f DecalView::toWorld(const Direction& vector) const {
  return rotation_ * toVector(vector).cast<float>();
}

DecalView::Corner DecalView::see(const Direction& pointMm, const Direction& normal) const {
  // Prints on a swatch are measured from its middle already.
  const Direction originMm = surface_.facts.periodMm > 0 ? Direction{} : surface_.facts.centreMm;
  const Eigen::Vector3f worldMm = toWorld(pointMm) - toWorld(originMm);
  return {camera_.placePx(worldMm), (camera_.eyeMm() - worldMm).dot(toWorld(normal)) > 0};
}

std::vector<DecalView::Outline> DecalView::outlines(const Decal& decal, double tallness) const {
  std::vector<Outline> all;
  for (const PrintFrame& frame : surface_.placeDecal(decal)) {
    std::vector<Direction> pointsMm;
    for (int side = 0; side < 4; ++side) {
      for (int i = 0; i < kPointsASide; ++i) {
        Uv share = {1.0 * i / kPointsASide - 0.5, -0.5};
        for (int turn = 0; turn < side; ++turn) share = {-share[1], share[0]};
        const Vector offsetMm = decal.widthMm * (share[0] * toVector(frame.right) +
                                                 share[1] * tallness * toVector(frame.up));
        pointsMm.push_back(surface_.facts.periodMm > 0
                               ? toArray(toVector(frame.centreMm) + offsetMm)
                               : walk(surface_, frame.centreMm, offsetMm));
      }
    }
    const Sites sites = surface_.sitesNear(pointsMm);
    Outline& outline = all.emplace_back();
    for (int i = 0; i < std::ssize(pointsMm); ++i)
      outline.push_back(see(pointsMm[i], sites.normalAt(i)));
  }
  return all;
}

std::optional<std::size_t> DecalView::printAt(const Decal& decal, double tallness,
                                              const Eigen::Vector2f& px) const {
  const std::vector<Outline> all = outlines(decal, tallness);
  for (std::size_t print = 0; print < all.size(); ++print) {
    if (missPx(decal, print, px) >= kUnseenPx) continue;
    bool isInside = false;
    Eigen::Vector2f a = all[print].back().px;
    for (const Corner& corner : all[print]) {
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
  return see(frame.centreMm, frame.normal).px;
}

float DecalView::missPx(const Decal& decal, std::size_t print, const Eigen::Vector2f& px) const {
  const std::vector<PrintFrame> frames = surface_.placeDecal(decal);
  const double mostMm = surface_.facts.periodMm > 0 ? surface_.facts.periodMm / 2 : kFurthestMm;
  if (print >= frames.size() || std::max(std::abs(decal.xMm), std::abs(decal.yMm)) > mostMm)
    return kUnseenPx;
  const Corner centre = see(frames[print].centreMm, frames[print].normal);
  return centre.isSeen ? (centre.px - px).norm() : kUnseenPx;
}

Decal DecalView::moved(Decal decal, std::size_t print, const Eigen::Vector2f& px) const {
  // A search, since placeDecal() is all that every surface has.
  constexpr int kMaxSteps = 400;
  float best = missPx(decal, print, px);
  double stepMm = surface_.facts.sizeMm / 16;
  for (int step = 0; step < kMaxSteps && stepMm > 0.02; ++step) {
    const Decal from = decal;
    for (int way = 0; way < 9; ++way) {
      Decal next = from;
      const std::div_t across = std::div(way, 3);
      next.xMm += (across.quot - 1) * stepMm;
      next.yMm += (across.rem - 1) * stepMm;
      const float miss = missPx(next, print, px);
      if (miss >= best) continue;
      best = miss;
      decal = next;
    }
    if (decal.xMm == from.xMm && decal.yMm == from.yMm) stepMm /= 2;
  }
  decal.xMm = rounded(decal.xMm);
  decal.yMm = rounded(decal.yMm);
  return decal;
}

Decal DecalView::placed(Decal decal, const Eigen::Vector2f& px) const {
  constexpr int kRings = 4;
  const double stepMm = 0.2 * surface_.facts.sizeMm;
  double best = std::numeric_limits<double>::max();
  Decal start = decal;
  for (const PanelChoice panel : {PanelChoice::front, PanelChoice::back}) {
    for (int row = -kRings; row <= kRings; ++row) {
      for (int column = -kRings; column <= kRings; ++column) {
        start.panel = panel;
        start.xMm = column * stepMm;
        start.yMm = row * stepMm;
        const double cost = missPx(start, 0, px);
        if (cost >= best || row * row + column * column > kRings * kRings) continue;
        best = cost;
        decal = start;
      }
    }
  }
  decal = moved(decal, 0, px);
  for (const PrintFrame& frame : surface_.placeDecal(decal)) {
    const Eigen::Vector3f right = toWorld(frame.right);
    const Eigen::Vector3f up = toWorld(frame.up);
    decal.angleDeg = std::round(std::atan2(-right.y(), up.y()) / kRadiansPerDegree) + 0.0;
  }
  return decal;
}

}  // namespace feltbake
