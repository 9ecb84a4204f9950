// Decides whether a model's own UVs are good enough to bake on.
//
// A FlatTriangle is a triangle in 2D UV space. `modelUv` is the UV from the model's file, and `uv`
// is that UV wrapped into the unit square.
#include "surface/mesh/uv_check.hpp"

#include "surface/mesh/box_tree.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// The fraction of the surface that may have overlapping or collapsed UVs. Real layouts have a few
/// such faces, which are not noticeable.
constexpr double kMaxBadAreaFraction = 0.002;
/// The UVs must cover this fraction of the map, or else too many texels would be wasted.
constexpr double kMinUvCoverage = 0.02;
/// A face's UVs count as collapsed if its texel density is below this fraction of the mean.
constexpr double kMinDensity = 1e-4;
constexpr float kMaxUvExtent = 3;      ///< The limit on the size of the UVs' bounding box.
constexpr float kMaxUvOffset = 100;    ///< The limit on that box's distance from the origin.
constexpr float kUvTolerance = 2e-5F;  ///< The overlap that is ignored, in UV units.
/// A triangle is a sliver if its width is less than this fraction of its length.
constexpr float kSliverAspect = 0.01F;
/// With up to this many slivers, each is tested exactly against every triangle that it touches.
constexpr std::ptrdiff_t kMaxPairedSlivers = 1000;

/// Returns whether an edge of `a` separates the triangles (the separating axis test).
bool hasSeparatingEdge(const FlatTriangle& a, const FlatTriangle& b, float tolerance) {
  const float inward = signedArea(a) < 0 ? -1 : 1;
  for (int k = 0; k < 3; ++k) {
    const Vector2f side = (a[(k + 1) % 3] - a[k]) * inward;
    // This is how far `b` extends to the inner side of the edge, times the edge's length.
    const float deepest =
        std::max({cross(side, b[0] - a[k]), cross(side, b[1] - a[k]), cross(side, b[2] - a[k])});
    if (deepest <= 0 || square(deepest) <= square(tolerance) * dot(side, side)) return true;
  }
  return false;
}

bool isUvSliver(const FlatTriangle& triangle) {
  return std::abs(signedArea(triangle)) < kSliverAspect * square(boxOf(triangle).longestSide());
}

/// Returns whether `point` is strictly inside the triangle. Doubles keep the products accurate
/// enough for very thin triangles.
bool contains(const FlatTriangle& triangle, const std::array<double, 2>& point) {
  int signSum = 0;
  for (int k = 0; k < 3; ++k) {
    const Vector2f& a = triangle[k];
    const Vector2f& b = triangle[(k + 1) % 3];
    const double orientation =
        (a.x() - point[0]) * (b.y() - point[1]) - (a.y() - point[1]) * (b.x() - point[0]);
    signSum += orientation > 0 ? 1 : orientation < 0 ? -1 : 0;
  }
  return std::abs(signSum) == 3;
}

/// Returns whether another triangle covers the sliver's centroid or a point near one of its
/// corners. Pairwise tests would take quadratic time, because all the triangles of a fan touch at
/// its centre. A sliver may also be thinner than any tolerance.
bool isCovered(std::uint32_t t, const std::vector<FlatTriangle>& triangles, const BoxTree& tree) {
  const FlatTriangle& p = triangles[t];
  constexpr double kThird = 1.0 / 3;  // The probes below are barycentric coordinates.
  constexpr std::array<std::array<double, 3>, 4> kProbes = {
      {{kThird, kThird, kThird}, {0.8, 0.1, 0.1}, {0.1, 0.8, 0.1}, {0.1, 0.1, 0.8}}};
  return std::ranges::any_of(kProbes, [&](const std::array<double, 3>& w) {
    const std::array point = {w[0] * p[0].x() + w[1] * p[1].x() + w[2] * p[2].x(),
                              w[0] * p[0].y() + w[1] * p[1].y() + w[2] * p[2].y()};
    const Vector3f probe = Vector3d{point[0], point[1], 0}.cast<float>();
    return tree.anyNear({probe, probe, probe}, [&](std::uint32_t other) {
      return other != t && contains(triangles[other], point);
    });
  });
}

}  // namespace

bool overlap(const FlatTriangle& a, const FlatTriangle& b, float tolerance) {
  return !hasSeparatingEdge(a, b, tolerance) && !hasSeparatingEdge(b, a, tolerance);
}

std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance) {
  const BoxTree tree(triangles.size(), [&](std::uint32_t t) { return toTriangle3d(triangles[t]); });
  const bool probesSlivers = std::ranges::count_if(triangles, isUvSliver) > kMaxPairedSlivers;
  std::vector<bool> overlaps(triangles.size());
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    if (signedArea(triangles[t]) == 0) continue;
    const auto overlapsWith = [&](std::uint32_t other) {
      return other != t && overlap(triangles[t], triangles[other], tolerance);
    };
    overlaps[t] = probesSlivers && isUvSliver(triangles[t])
                      ? isCovered(t, triangles, tree)
                      : tree.anyNear(toTriangle3d(triangles[t]), overlapsWith);
  }
  return overlaps;
}

/// Gives the mesh the model's own UVs. If they are unsuitable, returns the reason as a phrase that
/// completes the sentence "The model ...".
std::optional<std::string> adoptUvs(WorkMesh& mesh) {
  Box box;
  for (const WorkVertex& vertex : mesh.vertices) box.add(vertex.modelUv);
  if (box.longestSide() == 0) return "has no UVs";
  if (box.longestSide() > kMaxUvExtent || length(box.centre()) > kMaxUvOffset)
    return "has UVs that repeat many times";
  wrapUvs(mesh, box);

  std::vector<FlatTriangle> uvTriangles;
  double uvArea = 0;
  for (const Triangle& triangle : mesh.triangles) {
    uvTriangles.push_back(cornersOf(mesh.vertices, triangle, &WorkVertex::uv));
    uvArea += std::abs(signedArea(uvTriangles.back())) / 2;
  }
  if (uvArea < kMinUvCoverage)
    return fmt::format("has UVs that fill only {:.1f}% of a map", 100 * uvArea);
  const double areaMm2 = mesh.areaMm2();
  const std::vector<bool> overlaps = findOverlaps(uvTriangles, kUvTolerance);
  // Both sums are fractions of the surface's area. signedArea() and areaVector() are twice an area.
  double collapsed = 0;
  double overlapping = 0;
  for (std::size_t t = 0; t < uvTriangles.size(); ++t) {
    const double areaFraction = length(areaVector(mesh.positionsOf(t))) / 2 / areaMm2;
    if (std::abs(signedArea(uvTriangles[t])) / 2 < kMinDensity * areaFraction * uvArea)
      collapsed += areaFraction;
    if (overlaps[t]) overlapping += areaFraction;
  }
  if (collapsed > kMaxBadAreaFraction)
    return fmt::format("has no usable UVs on {:.1f}% of its surface", 100 * collapsed);
  if (overlapping > kMaxBadAreaFraction)
    return fmt::format("has UVs that overlap on {:.1f}% of its surface", 100 * overlapping);
  return std::nullopt;
}

}  // namespace feltbake::meshing
