// Generates a UV atlas. Each chart is a connected patch of faces with similar normals, flattened by
// an orthographic projection along its axis. Stretch in a chart affects only the maps' sharpness,
// because the felt is a function of 3D position.
//
// A WorkMesh is the mesh while it is being prepared. A "fine" mesh is the one that is baked on, and
// a "coarse" one has been simplified for export. areaVector() is a triangle's normal times twice
// its area, and unitOr(a, b) normalises a, or returns b if a is too short.
#include <numeric>

#include "surface/mesh/distinct.hpp"
#include "surface/mesh/uv_check.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// The minimum cosines between a chart's axis and a face's smooth and geometric normals. The smooth
/// normal has the tighter limit, so that a rough scan does not break into many small charts. Every
/// normal has a cosine of at least 0.577 with some coordinate axis, so every face fits some chart.
constexpr float kMinSmoothNormalCos = 0.55F;
constexpr float kMinFaceNormalCos = 0.25F;
/// The minimum cosine for a "detail" face of a coarse mesh: a small face on a tight curve, which
/// may be projected almost edge-on.
constexpr float kMinDetailCos = 0.1F;
/// A face with this fraction of the surface area is too large to be a detail.
constexpr float kLargeFaceFraction = 2e-3F;
/// A face also stops being a detail as the cosine between its own normal and its vertex normals
/// rises through this range.
constexpr std::array<float, 2> kFlatCos = {0.9F, 0.99F};
/// The maximum gap between charts, as a fraction of the map's width: 16 texels in 2048.
constexpr float kMaxGutter = 1.0F / 128;

struct Chart {
  std::vector<std::uint32_t> triangles;
  Vector3f axis = Vector3f::Zero();   ///< The direction of projection.
  Vector3f uAxis = Vector3f::Zero();  ///< The 3D direction of increasing u.
  Vector3f vAxis = Vector3f::Zero();  ///< The 3D direction of increasing v.
  Vector2f lowMm = Vector2f::Zero();  ///< The minimum corner of the projected bounding box.
  Vector2f sizeMm = Vector2f::Zero();
  Vector2f atlasUv = Vector2f::Zero();  ///< The position of that corner in the atlas.

  [[nodiscard]] Vector2f projectMm(const Vector3f& p) const {
    return {dot(p, uAxis), dot(p, vAxis)};
  }
  void setUAxis(const Vector3f& axisOfU) {
    uAxis = axisOfU;
    vAxis = cross(uAxis, axis);
  }
  void scale(float factor) {
    uAxis = uAxis * factor;
    vAxis = vAxis * factor;
    lowMm = lowMm * factor;
    sizeMm = sizeMm * factor;
  }
};

/// Returns the signed coordinate axis that is closest in direction to `normal`.
Vector3f nearestAxis(const Vector3f& normal) {
  const int k = Box{Vector3f::Zero(), normal.cwiseAbs()}.longestAxis();
  const float sign = normal[k] < 0 ? -1 : 1;
  return {k == 0 ? sign : 0, k == 1 ? sign : 0, k == 2 ? sign : 0};
}

struct CoarseFace {
  Vector3f normal = Vector3f::Zero();
  float areaFraction;  ///< The face's fraction of the whole surface's area.
  float minAxisCos;    ///< The minimum cosine between `normal` and a chart's axis.

  [[nodiscard]] bool canProjectAlong(const Vector3f& axis) const {
    return dot(normal, axis) > minAxisCos;
  }
};

CoarseFace coarseFace(const WorkMesh& mesh, std::uint32_t t, float totalMm2) {
  const Vector3f normal = mesh.normalOf(t);
  const float areaFraction = length(areaVector(mesh.positionsOf(t))) / 2 / totalMm2;
  float minVertexCos = 1;
  for (const std::uint32_t v : mesh.triangles[t])
    minVertexCos = std::min(minVertexCos, dot(normal, mesh.vertices[v].normal));
  // Prominence is 0 for a detail face, and 1 for a face that is large or lies in a flat region.
  const float prominence = std::max(smoothstep(0.0F, kLargeFaceFraction, areaFraction),
                                    smoothstep(kFlatCos[0], kFlatCos[1], minVertexCos));
  return {normal, areaFraction, mix(kMinDetailCos, kMinSmoothNormalCos, prominence)};
}

/// Returns the normal, and two rings of directions around it, tilted by about 31° and 56°.
std::vector<Vector3f> candidateAxes(const Vector3f& normal) {
  constexpr int kDirections = 16;
  const Vector3f x = anyTangent(normal);
  std::vector<Vector3f> axes = {normal};
  for (int i = 0; i < kDirections; ++i) {
    const auto [sin, cos] = portable::sinCos(2 * kPi * i / kDirections);
    const Vector3f tangent =
        x * static_cast<float>(cos) + cross(normal, x) * static_cast<float>(sin);
    // The factors 0.6 and 1.5 are the tangents of the two tilt angles.
    axes.push_back(unitOr(normal + tangent * (i % 2 == 0 ? 0.6F : 1.5F), normal));
  }
  return axes;
}

class ChartBuilder {
 public:
  explicit ChartBuilder(const WorkMesh& mesh)
      : mesh_(mesh), topology_(mesh), isUnassigned_(mesh.triangles.size(), true) {}

  /// Builds charts along the coordinate axes, for a fine mesh. A convex part gets six charts.
  std::vector<Chart> buildAxisAligned() {
    // `faces` and `smooth` hold each triangle's geometric normal and mean vertex normal. Charts
    // start from the triangles that face an axis most directly.
    std::vector<Vector3f> faces;
    std::vector<Vector3f> smooth;
    std::vector<std::pair<float, std::uint32_t>> seeds;
    for (std::uint32_t t = 0; t < mesh_.triangles.size(); ++t) {
      const auto normals = cornersOf(mesh_.vertices, mesh_.triangles[t], &WorkVertex::normal);
      faces.push_back(mesh_.normalOf(t));
      smooth.push_back(unitOr(normals[0] + normals[1] + normals[2], faces[t]));
      seeds.emplace_back(-dot(faces[t], nearestAxis(faces[t])), t);
    }
    std::sort(seeds.begin(), seeds.end());
    for (const auto& seed : seeds) {
      const Vector3f axis = nearestAxis(faces[seed.second]);
      floodFill(seed.second, axis, [&](std::uint32_t t) {
        return dot(smooth[t], axis) > kMinSmoothNormalCos &&
               dot(faces[t], axis) > kMinFaceNormalCos;
      });
    }
    std::vector<Chart> charts;
    while (!pending_.empty()) {
      Chart chart = std::move(pending_.back());
      pending_.pop_back();
      if (overlapsItself(chart)) {
        cutByDepth(chart);
      } else {
        charts.push_back(std::move(chart));
      }
    }
    return charts;
  }

  /// Builds as few charts as possible, for a coarse mesh on which each cut adds vertices. Charts
  /// grow greedily from the largest unassigned face, along the candidate axis that scores best.
  std::vector<Chart> buildFewest() {
    const auto count = static_cast<std::uint32_t>(mesh_.triangles.size());
    const auto totalMm2 = static_cast<float>(mesh_.areaMm2());
    std::vector<CoarseFace> faces;
    std::vector<std::pair<float, std::uint32_t>> seeds;
    for (std::uint32_t t = 0; t < count; ++t)
      seeds.emplace_back(-faces.emplace_back(coarseFace(mesh_, t, totalMm2)).areaFraction, t);
    std::ranges::sort(seeds);
    for (const auto& entry : seeds) {
      const std::uint32_t seed = entry.second;
      if (!isUnassigned_[seed]) continue;
      const auto grow = [&](const Vector3f& axis) {
        floodFill(seed, axis, [&](std::uint32_t t) { return faces[t].canProjectAlong(axis); });
      };
      Vector3f best = faces[seed].normal;
      float bestScore = 0;
      for (const Vector3f& axis : candidateAxes(faces[seed].normal)) {
        if (!faces[seed].canProjectAlong(axis)) continue;
        grow(axis);
        float score = 0;
        for (const std::uint32_t t : pending_.back().triangles) {
          isUnassigned_[t] = true;
          // Each extra face saves vertices, and area that faces the axis directly stays sharp.
          score += 1 / static_cast<float>(count) +
                   2 * faces[t].areaFraction * square(square(dot(faces[t].normal, axis)));
        }
        pending_.pop_back();
        if (score > bestScore) std::tie(bestScore, best) = std::pair(score, axis);
      }
      grow(best);
      releaseOverlappingFaces(pending_.back());
    }
    return std::move(pending_);
  }

 private:
  /// Removes from the chart each face that overlaps an earlier face of the chart.
  void releaseOverlappingFaces(Chart& chart) {
    const auto [projected, tolerance] = flatten(chart);
    const std::vector<bool> overlaps = findOverlaps(projected, tolerance);
    std::vector<FlatTriangle> kept;
    for (std::size_t i = 0; i < projected.size(); ++i) {
      if (!overlaps[i]) continue;
      const auto hides = [&, &face = projected[i], gap = tolerance](const FlatTriangle& other) {
        return overlap(face, other, gap);
      };
      isUnassigned_[chart.triangles[i]] = std::ranges::any_of(kept, hides);
      if (!isUnassigned_[chart.triangles[i]]) kept.push_back(projected[i]);
    }
    std::erase_if(chart.triangles, [&](std::uint32_t t) { return isUnassigned_[t]; });
  }

  /// Adds a chart to `pending_`, grown from `seed` over the unassigned triangles that `accepts`.
  template <class Accept>
  void floodFill(std::uint32_t seed, const Vector3f& axis, const Accept& accepts) {
    if (!isUnassigned_[seed]) return;
    isUnassigned_[seed] = false;
    Chart& chart = pending_.emplace_back(Chart{{seed}, axis});
    chart.setUAxis(anyTangent(axis));
    for (std::size_t next = 0; next < chart.triangles.size(); ++next) {
      for (std::uint32_t k = 0; k < 3; ++k) {
        // `other` is the opposite half-edge, which belongs to triangle other / 3.
        const std::uint32_t other = topology_.twinOf[3 * chart.triangles[next] + k];
        if (other == kNone || !isUnassigned_[other / 3] || !accepts(other / 3)) continue;
        isUnassigned_[other / 3] = false;
        chart.triangles.push_back(other / 3);
      }
    }
  }

  /// Returns the chart's projected triangles, and the overlap that rounding error can cause.
  [[nodiscard]] std::pair<std::vector<FlatTriangle>, float> flatten(const Chart& chart) const {
    std::vector<FlatTriangle> projected;
    Box box;
    for (const std::uint32_t t : chart.triangles) {
      const std::array<Vector3f, 3> p = mesh_.positionsOf(t);
      projected.push_back({chart.projectMm(p[0]), chart.projectMm(p[1]), chart.projectMm(p[2])});
      box.add(boxOf(projected.back()));
    }
    return {std::move(projected), 1e-5F * box.longestSide()};
  }

  /// Returns whether the chart's projection overlaps itself, as that of a spiral ramp does.
  [[nodiscard]] bool overlapsItself(const Chart& chart) const {
    const auto [projected, tolerance] = flatten(chart);
    const std::vector<bool> overlaps = findOverlaps(projected, tolerance);
    return std::find(overlaps.begin(), overlaps.end(), true) != overlaps.end();
  }

  // Splits the chart at its median depth along its axis, and queues the connected pieces.
  void cutByDepth(const Chart& chart) {
    std::vector<std::pair<float, std::uint32_t>> byDepth;
    for (const std::uint32_t t : chart.triangles)
      byDepth.emplace_back(dot(boxOf(mesh_.positionsOf(t)).centre(), chart.axis), t);
    std::sort(byDepth.begin(), byDepth.end());
    const std::span all(byDepth);
    for (const auto group : {all.first(all.size() / 2), all.subspan(all.size() / 2)}) {
      for (const auto& entry : group) isUnassigned_[entry.second] = true;
      for (const auto& entry : group)
        floodFill(entry.second, chart.axis, [](std::uint32_t) { return true; });
    }
  }

  const WorkMesh& mesh_;
  Topology topology_;
  std::vector<bool> isUnassigned_;  ///< Whether each triangle is still in no chart.
  std::vector<Chart> pending_;      ///< The charts that have been grown but not yet returned.
};

/// Rotates the chart to minimise the area of its bounding box, preferring a box that is wider than
/// it is tall.
void rotateToFit(Chart& chart, const WorkMesh& mesh) {
  constexpr int kAngles = 16;
  const Chart original{{}, chart.axis, chart.uAxis, chart.vAxis};
  float minCost = kFar;
  for (int step = 0; step < kAngles; ++step) {
    const auto [sin, cos] = portable::sinCos(kPi * step / kAngles);
    Chart rotated = original;
    rotated.setUAxis(original.uAxis * static_cast<float>(cos) +
                     original.vAxis * static_cast<float>(sin));
    Box box;
    for (const std::uint32_t t : chart.triangles)
      for (const Vector3f& p : mesh.positionsOf(t)) box.add(rotated.projectMm(p));
    const Vector3f size = box.size();
    // A tall box costs 1% more, and a new angle must be at least 0.1% better than the best so far.
    const float cost = size.x() * size.y() * (size.y() > size.x() ? 1.01F : 1);
    if (cost >= 0.999F * minCost) continue;
    minCost = cost;
    chart.setUAxis(rotated.uAxis);
    chart.lowMm = {box.low.x(), box.low.y()};
    chart.sizeMm = {size.x(), size.y()};
  }
}

/// Packs the charts, which are sorted tallest first, with a guillotine packer. Each chart takes the
/// last free rectangle that it fits, and the space to its right and below it becomes free. Returns
/// false if a chart does not fit.
bool pack(std::vector<Chart>& charts, float uvPerMm, float gutter) {
  struct FreeRect {
    Vector2f corner, size;
  };
  std::vector<FreeRect> freeRects = {{{0, 0}, {1, 1}}};
  for (Chart& chart : charts) {
    const Vector2f size = chart.sizeMm * uvPerMm + Vector2f{gutter, gutter};
    // Keeping only the newest and the oldest free rectangles keeps the time linear.
    constexpr std::size_t kNewestRectsKept = 256;
    constexpr int kOldestRectsKept = 8;
    if (freeRects.size() > 2 * kNewestRectsKept)
      freeRects.erase(freeRects.begin() + kOldestRectsKept, freeRects.end() - kNewestRectsKept);
    const auto found =
        std::find_if(freeRects.rbegin(), freeRects.rend(), [&](const FreeRect& rect) {
          return size.x() <= rect.size.x() && size.y() <= rect.size.y();
        });
    if (found == freeRects.rend()) return false;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): *found is overwritten below.
    const FreeRect rect = *found;
    chart.atlasUv = rect.corner + Vector2f{gutter, gutter} * 0.5F;
    *found = {rect.corner + Vector2f{0, size.y()}, {rect.size.x(), rect.size.y() - size.y()}};
    if (found->size.y() < gutter) freeRects.erase(std::next(found).base());
    freeRects.push_back(
        {rect.corner + Vector2f{size.x(), 0}, {rect.size.x() - size.x(), size.y()}});
  }
  return true;
}

/// Packs the charts into the unit square, shrinking them until they fit, and sets the mesh's UVs.
/// `densities` holds each triangle's relative texels per millimetre, or is empty for a uniform
/// density.
void layOut(WorkMesh& mesh, std::vector<Chart> charts, std::span<const float> densities) {
  double boxesMm2 = 0;
  for (Chart& chart : charts) {
    rotateToFit(chart, mesh);
    if (!densities.empty())
      chart.scale(
          densities[std::ranges::max(chart.triangles, {}, [&](auto t) { return densities[t]; })]);
    boxesMm2 += chart.sizeMm.x() * chart.sizeMm.y();
  }
  std::stable_sort(charts.begin(), charts.end(),
                   [](const Chart& a, const Chart& b) { return a.sizeMm.y() > b.sizeMm.y(); });
  // With many charts, the gap is a fifth of a typical chart's side.
  const float gutter = std::min(kMaxGutter, 0.2F / std::sqrt(static_cast<float>(charts.size())));
  auto uvPerMm = static_cast<float>(1 / std::sqrt(boxesMm2 + 1e-12));
  while (!pack(charts, uvPerMm, gutter)) uvPerMm *= 0.98F;

  // `distinct` welds equal vertices, so a vertex is duplicated only where charts meet.
  Distinct<WorkVertex> distinct;
  for (const Chart& chart : charts) {
    for (const std::uint32_t t : chart.triangles) {
      for (std::uint32_t& index : mesh.triangles[t]) {
        WorkVertex vertex = mesh.vertices[index];
        vertex.uv = chart.atlasUv + (chart.projectMm(vertex.positionMm) - chart.lowMm) * uvPerMm;
        index = distinct.add(vertex);
      }
    }
  }
  mesh.vertices = std::move(distinct.values);
}

}  // namespace

void makeAtlas(WorkMesh& mesh) {
  // The ChartBuilder is a temporary, so its memory is freed before the new vertices are allocated.
  std::vector<Chart> charts = ChartBuilder(mesh).buildAxisAligned();
  layOut(mesh, std::move(charts), {});
}

void makeCoarseAtlas(WorkMesh& mesh, std::span<const float> densities) {
  layOut(mesh, ChartBuilder(mesh).buildFewest(), densities);
}

}  // namespace feltbake::meshing
