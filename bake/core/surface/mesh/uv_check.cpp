#include "surface/mesh/uv_check.hpp"

#include "surface/mesh/box_tree.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// Of the surface. Real layouts have a few folded or collapsed faces, which nobody sees.
constexpr double kMaxSpoilt = 0.002;
/// Of the map, below which its texels would be wasted.
constexpr double kMinUsed = 0.02;
/// A face with less than this share of the mean density of texels has none to speak of.
constexpr double kMinDensity = 1e-4;
constexpr float kWidestUvs = 3;
constexpr float kFarthestUvs = 100;
constexpr float kUvTolerance = 2e-5F;
/// A sliver's width, as a share of its length.
constexpr float kSliver = 0.01F;
/// Up to so many, each is tried against all that it touches.
constexpr std::ptrdiff_t kMaxPairedSlivers = 1000;

bool hasPartingSide(const FlatTriangle& a, const FlatTriangle& b, float tolerance) {
  const float inward = signedArea(a) < 0 ? -1 : 1;
  for (int k = 0; k < 3; ++k) {
    const Vector2f side = (a[(k + 1) % 3] - a[k]) * inward;
    const float deepest =
        std::max({cross(side, b[0] - a[k]), cross(side, b[1] - a[k]), cross(side, b[2] - a[k])});
    if (deepest <= 0 || square(deepest) <= square(tolerance) * dot(side, side)) return true;
  }
  return false;
}

bool isFlatSliver(const FlatTriangle& triangle) {
  return std::abs(signedArea(triangle)) < kSliver * square(boxOf(triangle).longestSide());
}

/// Strictly, and in doubles, which hold these products exactly enough for a hairline.
bool contains(const FlatTriangle& triangle, const std::array<double, 2>& point) {
  int turns = 0;
  for (int k = 0; k < 3; ++k) {
    const Vector2f a = triangle[k];
    const Vector2f b = triangle[(k + 1) % 3];
    const double turn =
        (a.x() - point[0]) * (b.y() - point[1]) - (a.y() - point[1]) * (b.x() - point[0]);
    turns += turn > 0 ? 1 : turn < 0 ? -1 : 0;
  }
  return std::abs(turns) == 3;
}

/// Judges a sliver by its middle and a point toward each corner. All of a fan touches at its hub,
/// so trying each pair would take the square of the time; and a sliver may be thinner than any
/// tolerance.
bool isCovered(std::uint32_t t, const std::vector<FlatTriangle>& triangles, const BoxTree& tree) {
  const FlatTriangle& p = triangles[t];
  constexpr double kThird = 1.0 / 3;
  constexpr std::array<std::array<double, 3>, 4> kProbes = {
      {{kThird, kThird, kThird}, {0.8, 0.1, 0.1}, {0.1, 0.8, 0.1}, {0.1, 0.1, 0.8}}};
  return std::ranges::any_of(kProbes, [&](const std::array<double, 3>& w) {
    const std::array point = {w[0] * p[0].x() + w[1] * p[1].x() + w[2] * p[2].x(),
                              w[0] * p[0].y() + w[1] * p[1].y() + w[2] * p[2].y()};
    const Vector3f spot = Vector3d{point[0], point[1], 0}.cast<float>();
    return tree.anyNear({spot, spot, spot}, [&](std::uint32_t other) {
      return other != t && contains(triangles[other], point);
    });
  });
}

}  // namespace

bool overlap(const FlatTriangle& a, const FlatTriangle& b, float tolerance) {
  return !hasPartingSide(a, b, tolerance) && !hasPartingSide(b, a, tolerance);
}

std::vector<bool> findOverlaps(const std::vector<FlatTriangle>& triangles, float tolerance) {
  const BoxTree tree(triangles.size(), [&](std::uint32_t t) { return inSpace(triangles[t]); });
  const bool probesSlivers = std::ranges::count_if(triangles, isFlatSliver) > kMaxPairedSlivers;
  std::vector<bool> overlaps(triangles.size());
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    if (signedArea(triangles[t]) == 0) continue;
    const auto reachesInto = [&](std::uint32_t other) {
      return other != t && overlap(triangles[t], triangles[other], tolerance);
    };
    overlaps[t] = probesSlivers && isFlatSliver(triangles[t])
                      ? isCovered(t, triangles, tree)
                      : tree.anyNear(inSpace(triangles[t]), reachesInto);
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
  if (used < kMinUsed) return fmt::format("has UVs that fill only {:.1f}% of a map", 100 * used);
  const double areaMm2 = mesh.areaMm2();
  const std::vector<bool> overlaps = findOverlaps(flat, kUvTolerance);
  double collapsed = 0;
  double overlapping = 0;
  for (std::size_t t = 0; t < flat.size(); ++t) {
    const double share = length(areaVector(mesh.positionsOf(t))) / 2 / areaMm2;
    if (std::abs(signedArea(flat[t])) / 2 < kMinDensity * share * used) collapsed += share;
    if (overlaps[t]) overlapping += share;
  }
  if (collapsed > kMaxSpoilt)
    return fmt::format("has no usable UVs on {:.1f}% of its surface", 100 * collapsed);
  if (overlapping > kMaxSpoilt)
    return fmt::format("has UVs that overlap on {:.1f}% of its surface", 100 * overlapping);
  return std::nullopt;
}

}  // namespace feltbake::meshing
