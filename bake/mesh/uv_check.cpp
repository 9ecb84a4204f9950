#include "mesh/uv_check.hpp"

#include "mesh/box_tree.hpp"
#include "mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// Of the surface. Real layouts have a few folded or collapsed faces, which nobody sees.
constexpr double kMostSpoilt = 0.002;
/// Of the map, below which its texels would be wasted.
constexpr double kLeastUsed = 0.02;
/// A face with less than this share of the mean density of texels has none to speak of.
constexpr double kLeastDensity = 1e-4;
constexpr float kWidestUvs = 3;
constexpr float kFarthestUvs = 100;
constexpr float kUvTolerance = 2e-5F;

bool hasPartingSide(const FlatTriangle& a, const FlatTriangle& b, float tolerance) {
  const float inward = signedArea(a) < 0 ? -1 : 1;
  for (int k = 0; k < 3; ++k) {
    const Vec2 side = (a[(k + 1) % 3] - a[k]) * inward;
    const float deepest =
        std::max({cross(side, b[0] - a[k]), cross(side, b[1] - a[k]), cross(side, b[2] - a[k])});
    if (deepest <= 0 || square(deepest) <= square(tolerance) * dot(side, side)) return true;
  }
  return false;
}

}  // namespace

std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance) {
  const BoxTree tree(triangles.size(), [&](std::uint32_t t) { return boxOf(triangles[t]); });
  std::vector<bool> overlaps(triangles.size());
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    overlaps[t] =
        signedArea(triangles[t]) != 0 && tree.anyIn(boxOf(triangles[t]), [&](std::uint32_t other) {
          return other != t && !hasPartingSide(triangles[t], triangles[other], tolerance) &&
                 !hasPartingSide(triangles[other], triangles[t], tolerance);
        });
  }
  return overlaps;
}

std::optional<std::string> adoptUvs(WorkMesh& mesh) {
  Box box;
  for (const WorkVertex& vertex : mesh.vertices) box.add(vertex.modelUv);
  if (box.longestSide() == 0) return "has no UVs";
  if (box.longestSide() > kWidestUvs || length(box.centre()) > kFarthestUvs)
    return "has UVs that repeat many times";
  wrapUvs(mesh, box);

  std::vector<FlatTriangle> flat;
  double used = 0;
  for (const Triangle& triangle : mesh.triangles) {
    flat.push_back(cornersOf(mesh.vertices, triangle, &WorkVertex::uv));
    used += std::abs(signedArea(flat.back())) / 2;
  }
  if (used < kLeastUsed) return fmt::format("has UVs that fill only {:.1f}% of a map", 100 * used);
  const double areaMm2 = mesh.areaMm2();
  const std::vector<bool> overlaps = findOverlaps(flat, kUvTolerance);
  double collapsed = 0;
  double overlapping = 0;
  for (std::size_t t = 0; t < flat.size(); ++t) {
    const double share = length(areaVector(mesh.positionsOf(t))) / 2 / areaMm2;
    if (std::abs(signedArea(flat[t])) / 2 < kLeastDensity * share * used) collapsed += share;
    if (overlaps[t]) overlapping += share;
  }
  if (collapsed > kMostSpoilt)
    return fmt::format("has no usable UVs on {:.1f}% of its surface", 100 * collapsed);
  if (overlapping > kMostSpoilt)
    return fmt::format("has UVs that overlap on {:.1f}% of its surface", 100 * overlapping);
  return std::nullopt;
}

}  // namespace feltbake::meshing
