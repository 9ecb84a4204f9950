// Implements Shape, which is a mesh with nearest-point, ray and sampling queries. A BoxTree is a
// bounding volume hierarchy, which has oriented boxes only if the mesh is mostly slivers (long,
// thin triangles). `guess` is a triangle from which a search starts. at() and blend() interpolate
// across a triangle, and areaVector() is a triangle's normal times twice its area.
#include "surface/mesh/shape.hpp"

namespace feltbake::meshing {
namespace {

/// The tolerance of a nearest-point search among slivers, as a fraction of the model's size.
/// Hundreds of slivers may be almost equally near, and any of them is good enough.
constexpr float kSliverTolerance = 3e-5F;

struct Nearest {
  /// The barycentric weights of the second and third corners.
  Vector2f weights = Vector2f::Zero();
  float squaredDistance = kFar;
};

template <class V>
Nearest nearestOnEdges(const V& point, const std::array<V, 3>& p) {
  const float first = nearestOnSegment(point, p[0], p[1]);
  const float second = nearestOnSegment(point, p[1], p[2]);
  const float third = nearestOnSegment(point, p[0], p[2]);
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
  return nearestOnEdges(point, p);
}

Nearest nearestOn(const Vector3f& point, const std::array<Vector3f, 3>& p) {
  const Vector3f normal = areaVector(p);
  const float scale = dot(normal, normal);
  const Vector3f offset = point - p[0];
  const Vector2f w = {dot(cross(offset, p[2] - p[0]), normal),
                      dot(cross(p[1] - p[0], offset), normal)};
  if (w.x() > 0 && w.y() > 0 && w.x() + w.y() < scale)
    return {{w.x() / scale, w.y() / scale}, square(dot(offset, normal)) / scale};
  return nearestOnEdges(point, p);
}

/// Returns a point on the mesh that is at most `tolerance` farther from the query than the nearest
/// one. `field` selects whether positions or UVs are searched.
template <class V>
MeshPoint search(const Shape& shape, const BoxTree& tree, const V& point, V DrawVertex::*field,
                 std::uint32_t guess, float tolerance) {
  const auto squaredRadiusFor = [tolerance](const Nearest& found) {
    if (tolerance == 0) return found.squaredDistance;
    return square(std::max(std::sqrt(found.squaredDistance) - tolerance, 0.0F));
  };
  Nearest best = nearestOn(point, shape.corners(guess, field));
  float squaredRadius = squaredRadiusFor(best);
  Box queryBox;
  queryBox.add(point);
  tree.visitNearest(queryBox.low, squaredRadius, [&](std::uint32_t triangle) {
    const std::array<V, 3> corners = shape.corners(triangle, field);
    if (boxOf(corners).squaredDistanceTo(queryBox.low) >= best.squaredDistance) return;
    const Nearest found = nearestOn(point, corners);
    if (found.squaredDistance >= best.squaredDistance) return;
    best = found;
    squaredRadius = squaredRadiusFor(best);
    guess = triangle;
  });
  return {guess, best.weights};
}

}  // namespace

Shape::Shape(std::shared_ptr<const DrawMesh> mesh)
    : mesh_(std::move(mesh)), boxMm_(mesh_->boxMm()) {
  double areaMm2 = 0;
  double uvArea = 1e-12;
  for (std::uint32_t t = 0; t < mesh_->triangles.size(); ++t) {
    areaMm2 += length(areaVector(corners(t, &DrawVertex::positionMm))) / 2;
    uvArea += std::abs(signedArea(corners(t, &DrawVertex::uv))) / 2;
    areasMm2_.push_back(areaMm2);
  }
  // This is the length on the surface of one UV unit, at the mean texel density.
  mapSideMm_ = std::sqrt(areaMm2 / uvArea);
}

const BoxTree& Shape::tree() const {
  std::call_once(hasTree_, [&] {
    tree_ = {areasMm2_.size(),
             [&](std::uint32_t t) { return corners(t, &DrawVertex::positionMm); }};
  });
  return tree_;
}

void Shape::setSite(MeshPoint point, Sites& sites, int i) const {
  const Vector3f normal = normalAt(point);
  const Vector3f east = tangentToward(at(point, &DrawVertex::east), normal);
  store(at(point, &DrawVertex::positionMm), sites.positionMm, i);
  store(normal, sites.normal, i);
  store(east, sites.east, i);
  store(cross(normal, east) * corners(point.triangle, &DrawVertex::handedness)[0], sites.north, i);
  sites.triangle[i] = point.triangle;
  sites.weights[0][i] = point.weights.x();
  sites.weights[1][i] = point.weights.y();
}

Shape::UvDerivatives Shape::uvDerivativesOf(std::uint32_t triangle) const {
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

MeshPoint Shape::nearestTo(const Vector3f& pointMm, std::uint32_t guess) const {
  return search(*this, tree(), pointMm, &DrawVertex::positionMm, guess,
                tree().hasOrientedBoxes() ? kSliverTolerance * boxMm_.longestSide() : 0);
}

MeshPoint Shape::nearestToUv(const Vector2f& uv, std::uint32_t guess) const {
  std::call_once(hasUvTree_, [&] {
    uvTree_ = {areasMm2_.size(),
               [&](std::uint32_t t) { return toTriangle3d(corners(t, &DrawVertex::uv)); }};
  });
  return search(*this, uvTree_, uv, &DrawVertex::uv, guess, /*tolerance=*/0);
}

MeshPoint Shape::nearestOnUvTriangle(const Vector2f& uv, std::uint32_t triangle) const {
  return {triangle, nearestOn(uv, corners(triangle, &DrawVertex::uv)).weights};
}

MeshPoint Shape::samplePoint(const std::array<double, 3>& randoms) const {
  // `areasMm2_` is cumulative, so this picks a triangle in proportion to its area.
  const auto found =
      std::upper_bound(areasMm2_.begin(), areasMm2_.end() - 1, randoms[0] * areaMm2());
  const Vector2f weights = {static_cast<float>(randoms[1]), static_cast<float>(randoms[2])};
  return {static_cast<std::uint32_t>(found - areasMm2_.begin()),
          weights.x() + weights.y() > 1 ? Vector2f(Vector2f{1, 1} - weights) : weights};
}

/// Returns whether a ray along (0, 0, zSign) hits the mesh more than `gapMm` from the point.
bool Shape::isHidden(const Vector3f& pointMm, float zSign, float gapMm) const {
  return tree().anyAlongRay(
      pointMm + Vector3f{0, 0, zSign * gapMm}, {0, 0, zSign}, kFar, [&](std::uint32_t triangle) {
        return intersectTriangle(pointMm, {0, 0, zSign},
                                 corners(triangle, &DrawVertex::positionMm)) > gapMm;
      });
}

bool Shape::isBlocked(const Vector3f& originMm, const Vector3f& direction,
                      const std::function<bool(std::uint32_t)>& canBlock) const {
  return tree().anyAlongRay(originMm, direction, kFar, [&](std::uint32_t triangle) {
    return intersectTriangle(originMm, direction, corners(triangle, &DrawVertex::positionMm)) > 0 &&
           canBlock(triangle);
  });
}

std::optional<MeshPoint> Shape::firstFrontHit(
    const Vector3f& originMm, const Vector3f& direction, float lengthMm,
    const std::function<bool(std::uint32_t, float)>& accepts) const {
  std::uint32_t first = kNone;
  tree().anyAlongRay(originMm, direction, lengthMm, [&](std::uint32_t triangle) {
    const std::array<Vector3f, 3> p = corners(triangle, &DrawVertex::positionMm);
    const float distanceMm =
        dot(areaVector(p), direction) < 0 ? intersectTriangle(originMm, direction, p) : -1;
    if (distanceMm >= 0 && distanceMm < lengthMm && accepts(triangle, distanceMm)) {
      lengthMm = distanceMm;
      first = triangle;
    }
    return false;
  });
  if (first == kNone) return std::nullopt;
  return MeshPoint{
      first,
      nearestOn(originMm + direction * lengthMm, corners(first, &DrawVertex::positionMm)).weights};
}

}  // namespace feltbake::meshing
