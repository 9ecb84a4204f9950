#include "surface/mesh/shape.hpp"

namespace feltbake::meshing {
namespace {

/// Of the model's size. Hundreds of slivers may be all but equally near, and any of those will do.
constexpr float kSliverSlack = 3e-5F;

struct Nearest {
  Vector2f weights = Vector2f::Zero();
  float squaredDistance = kFar;
};

template <class V>
Nearest nearestOnSides(const V& point, const std::array<V, 3>& p) {
  const float first = shareAlong(point, p[0], p[1]);
  const float second = shareAlong(point, p[1], p[2]);
  const float third = shareAlong(point, p[0], p[2]);
  Nearest best;
  for (const Vector2f& weights :
       {Vector2f{first, 0}, Vector2f{1 - second, second}, Vector2f{0, third}}) {
    const V gap = blend(p, weights) - point;
    if (dot(gap, gap) < best.squaredDistance) best = {weights, dot(gap, gap)};
  }
  return best;
}

Nearest nearestOn(const Vector2f& point, const std::array<Vector2f, 3>& p) {
  const float area = signedArea(p);
  if (area != 0) {
    const Vector2f w = {cross(point - p[0], p[2] - p[0]) / area,
                        cross(p[1] - p[0], point - p[0]) / area};
    if (w.x() >= 0 && w.y() >= 0 && w.x() + w.y() <= 1) return {w, 0};
  }
  return nearestOnSides(point, p);
}

Nearest nearestOn(const Vector3f& point, const std::array<Vector3f, 3>& p) {
  const Vector3f normal = areaVector(p);
  const float scale = dot(normal, normal);
  const Vector3f offset = point - p[0];
  const Vector2f w = {dot(cross(offset, p[2] - p[0]), normal),
                      dot(cross(p[1] - p[0], offset), normal)};
  if (w.x() > 0 && w.y() > 0 && w.x() + w.y() < scale)
    return {{w.x() / scale, w.y() / scale}, square(dot(offset, normal)) / scale};
  return nearestOnSides(point, p);
}

/// A place that is no more than `slack` farther than the nearest.
template <class V>
Place search(const Shape& shape, const BoxTree& tree, const V& point, V DrawVertex::*field,
             std::uint32_t guess, float slack) {
  const auto reachAfter = [slack](const Nearest& found) {
    if (slack == 0) return found.squaredDistance;
    return square(std::max(std::sqrt(found.squaredDistance) - slack, 0.0F));
  };
  Nearest best = nearestOn(point, shape.corners(guess, field));
  float squaredReach = reachAfter(best);
  Box spot;
  spot.add(point);
  tree.closeIn(spot.low, squaredReach, [&](std::uint32_t triangle) {
    const std::array<V, 3> corners = shape.corners(triangle, field);
    if (boxOf(corners).squaredDistanceTo(spot.low) >= best.squaredDistance) return;
    const Nearest found = nearestOn(point, corners);
    if (found.squaredDistance >= best.squaredDistance) return;
    best = found;
    squaredReach = reachAfter(best);
    guess = triangle;
  });
  return {guess, best.weights};
}

}  // namespace

Shape::Shape(std::shared_ptr<const DrawMesh> mesh)
    : mesh_(std::move(mesh)), boxMm_(mesh_->boxMm()) {
  double areaMm2 = 0;
  double used = 1e-12;
  for (std::uint32_t t = 0; t < mesh_->triangles.size(); ++t) {
    areaMm2 += length(areaVector(corners(t, &DrawVertex::positionMm))) / 2;
    used += std::abs(signedArea(corners(t, &DrawVertex::uv))) / 2;
    areasMm2_.push_back(areaMm2);
  }
  mapSideMm_ = std::sqrt(areaMm2 / used);
}

const BoxTree& Shape::tree() const {
  std::call_once(hasTree_, [&] {
    tree_ = {areasMm2_.size(),
             [&](std::uint32_t t) { return corners(t, &DrawVertex::positionMm); }};
  });
  return tree_;
}

void Shape::setSite(Place place, Sites& sites, int i) const {
  const Vector3f normal = normalAt(place);
  const Vector3f east = tangentToward(at(place, &DrawVertex::east), normal);
  store(at(place, &DrawVertex::positionMm), sites.positionMm, i);
  store(normal, sites.normal, i);
  store(east, sites.east, i);
  store(cross(normal, east) * corners(place.triangle, &DrawVertex::handedness)[0], sites.north, i);
  sites.triangle[i] = place.triangle;
  sites.weights[0][i] = place.weights.x();
  sites.weights[1][i] = place.weights.y();
}

Shape::Slopes Shape::slopesOf(std::uint32_t triangle) const {
  const auto p = corners(triangle, &DrawVertex::positionMm);
  const auto uv = corners(triangle, &DrawVertex::uv);
  const float area = signedArea(uv);
  if (std::abs(area) < 1e-14F) {
    const DrawVertex& v = mesh_->vertices[mesh_->triangles[triangle][0]];
    const auto sideMm = static_cast<float>(mapSideMm_);
    return {v.east * sideMm, cross(v.east, v.normal) * (v.handedness * sideMm)};
  }
  const Vector2f a = (uv[1] - uv[0]) * (1 / area);
  const Vector2f b = (uv[2] - uv[0]) * (1 / area);
  return {(p[1] - p[0]) * b.y() - (p[2] - p[0]) * a.y(),
          (p[2] - p[0]) * a.x() - (p[1] - p[0]) * b.x()};
}

Place Shape::nearestTo(const Vector3f& pointMm, std::uint32_t guess) const {
  return search(*this, tree(), pointMm, &DrawVertex::positionMm, guess,
                tree().isTurned() ? kSliverSlack * boxMm_.longestSide() : 0);
}

Place Shape::nearestToUv(const Vector2f& uv, std::uint32_t guess) const {
  std::call_once(hasUvTree_, [&] {
    uvTree_ = {areasMm2_.size(),
               [&](std::uint32_t t) { return inSpace(corners(t, &DrawVertex::uv)); }};
  });
  return search(*this, uvTree_, uv, &DrawVertex::uv, guess, 0);
}

Place Shape::placeOnUvTriangle(const Vector2f& uv, std::uint32_t triangle) const {
  return {triangle, nearestOn(uv, corners(triangle, &DrawVertex::uv)).weights};
}

Place Shape::placeFrom(const std::array<double, 3>& draws) const {
  const auto found = std::upper_bound(areasMm2_.begin(), areasMm2_.end() - 1, draws[0] * areaMm2());
  const Vector2f weights = {static_cast<float>(draws[1]), static_cast<float>(draws[2])};
  return {static_cast<std::uint32_t>(found - areasMm2_.begin()),
          weights.x() + weights.y() > 1 ? Vector2f(Vector2f{1, 1} - weights) : weights};
}

bool Shape::isHidden(const Vector3f& pointMm, float way, float gapMm) const {
  return tree().anyAlong(
      pointMm + Vector3f{0, 0, way * gapMm}, {0, 0, way}, kFar, [&](std::uint32_t triangle) {
        return rayMeets(pointMm, {0, 0, way}, corners(triangle, &DrawVertex::positionMm)) > gapMm;
      });
}

bool Shape::isBlocked(const Vector3f& originMm, const Vector3f& direction,
                      const std::function<bool(std::uint32_t)>& canBlock) const {
  return tree().anyAlong(originMm, direction, kFar, [&](std::uint32_t triangle) {
    return rayMeets(originMm, direction, corners(triangle, &DrawVertex::positionMm)) > 0 &&
           canBlock(triangle);
  });
}

std::optional<Place> Shape::firstFacing(
    const Vector3f& fromMm, const Vector3f& way, float lengthMm,
    const std::function<bool(std::uint32_t, float)>& counts) const {
  std::uint32_t first = kNone;
  tree().anyAlong(fromMm, way, lengthMm, [&](std::uint32_t triangle) {
    const std::array<Vector3f, 3> p = corners(triangle, &DrawVertex::positionMm);
    const float atMm = dot(areaVector(p), way) < 0 ? rayMeets(fromMm, way, p) : -1;
    if (atMm >= 0 && atMm < lengthMm && counts(triangle, atMm)) {
      lengthMm = atMm;
      first = triangle;
    }
    return false;
  });
  if (first == kNone) return std::nullopt;
  return Place{first,
               nearestOn(fromMm + way * lengthMm, corners(first, &DrawVertex::positionMm)).weights};
}

}  // namespace feltbake::meshing
