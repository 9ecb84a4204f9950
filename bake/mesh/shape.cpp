#include "mesh/shape.hpp"

namespace feltbake::meshing {
namespace {

struct Nearest {
  Vec2 weights;
  float squaredDistance = kFar;
};

template <class V>
Nearest nearestOnSides(V point, const std::array<V, 3>& p) {
  const float first = shareAlong(point, p[0], p[1]);
  const float second = shareAlong(point, p[1], p[2]);
  const float third = shareAlong(point, p[0], p[2]);
  Nearest best;
  for (const Vec2 weights : {Vec2{first, 0}, Vec2{1 - second, second}, Vec2{0, third}}) {
    const V gap = blend(p, weights) - point;
    if (dot(gap, gap) < best.squaredDistance) best = {weights, dot(gap, gap)};
  }
  return best;
}

Nearest nearestOn(Vec2 point, const std::array<Vec2, 3>& p) {
  const float area = signedArea(p);
  if (area != 0) {
    const Vec2 w = {cross(point - p[0], p[2] - p[0]) / area,
                    cross(p[1] - p[0], point - p[0]) / area};
    if (w.x >= 0 && w.y >= 0 && w.x + w.y <= 1) return {w, 0};
  }
  return nearestOnSides(point, p);
}

Nearest nearestOn(Vec3 point, const std::array<Vec3, 3>& p) {
  const Vec3 normal = areaVector(p);
  const float scale = dot(normal, normal);
  const Vec3 offset = point - p[0];
  const Vec2 w = {dot(cross(offset, p[2] - p[0]), normal), dot(cross(p[1] - p[0], offset), normal)};
  if (w.x > 0 && w.y > 0 && w.x + w.y < scale)
    return {{w.x / scale, w.y / scale}, square(dot(offset, normal)) / scale};
  return nearestOnSides(point, p);
}

template <class V>
Place search(const Shape& shape, const BoxTree& tree, V point, V DrawVertex::*field,
             std::uint32_t guess) {
  Nearest best = nearestOn(point, shape.corners(guess, field));
  Box spot;
  spot.add(point);
  tree.closeIn(spot.low, best.squaredDistance, [&](std::uint32_t triangle) {
    const std::array<V, 3> corners = shape.corners(triangle, field);
    if (boxOf(corners).squaredDistanceTo(spot.low) >= best.squaredDistance) return;
    const Nearest found = nearestOn(point, corners);
    if (found.squaredDistance >= best.squaredDistance) return;
    best = found;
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
             [&](std::uint32_t t) { return boxOf(corners(t, &DrawVertex::positionMm)); }};
  });
  return tree_;
}

void Shape::setSite(Place place, Sites& sites, int i) const {
  const Vec3 normal = normalAt(place);
  const Vec3 east = tangentToward(at(place, &DrawVertex::east), normal);
  store(at(place, &DrawVertex::positionMm), sites.positionMm, i);
  store(normal, sites.normal, i);
  store(east, sites.east, i);
  store(cross(normal, east) * corners(place.triangle, &DrawVertex::handedness)[0], sites.north, i);
  sites.triangle[i] = place.triangle;
  sites.weights[0][i] = place.weights.x;
  sites.weights[1][i] = place.weights.y;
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
  const Vec2 a = (uv[1] - uv[0]) * (1 / area);
  const Vec2 b = (uv[2] - uv[0]) * (1 / area);
  return {(p[1] - p[0]) * b.y - (p[2] - p[0]) * a.y, (p[2] - p[0]) * a.x - (p[1] - p[0]) * b.x};
}

Place Shape::nearestTo(Vec3 pointMm, std::uint32_t guess) const {
  return search(*this, tree(), pointMm, &DrawVertex::positionMm, guess);
}

Place Shape::nearestToUv(Vec2 uv, std::uint32_t guess) const {
  std::call_once(hasUvTree_, [&] {
    uvTree_ = {areasMm2_.size(),
               [&](std::uint32_t t) { return boxOf(corners(t, &DrawVertex::uv)); }};
  });
  return search(*this, uvTree_, uv, &DrawVertex::uv, guess);
}

Place Shape::placeOnUvTriangle(Vec2 uv, std::uint32_t triangle) const {
  return {triangle, nearestOn(uv, corners(triangle, &DrawVertex::uv)).weights};
}

Place Shape::placeFrom(const std::array<double, 3>& draws) const {
  const auto found = std::upper_bound(areasMm2_.begin(), areasMm2_.end() - 1, draws[0] * areaMm2());
  const Vec2 weights = {static_cast<float>(draws[1]), static_cast<float>(draws[2])};
  return {static_cast<std::uint32_t>(found - areasMm2_.begin()),
          weights.x + weights.y > 1 ? Vec2{1, 1} - weights : weights};
}

bool Shape::isHidden(Vec3 pointMm, float way, float gapMm) const {
  Box path;
  path.add(pointMm + Vec3{0, 0, way * gapMm});
  path.add(Vec3{pointMm.x, pointMm.y, way * kFar});
  return tree().anyIn(path, [&](std::uint32_t triangle) {
    return rayMeets(pointMm, {0, 0, way}, corners(triangle, &DrawVertex::positionMm)) > gapMm;
  });
}

}  // namespace feltbake::meshing
