// Thousands of long, thin triangles slow every search, and refine() cannot afford to cut them
// short, so occlusion is known only at their ends. Most come from curves that were exported far
// finer than any texel, and so can be merged with no change that shows.
#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// A sliver's longest side is this many times its shortest.
constexpr float kThinness = 20;
/// Fewer cost little time, so such a model keeps every triangle.
constexpr std::size_t kFewestSlivers = 2000;

// As shares of the model's size.
constexpr float kShortestSliver = 0.01F;
/// No edge that is longer is collapsed, so colours at vertices move by no more than this.
constexpr float kWidestSliver = 1.0F / 256;
/// Of the surface, summed over all the merges at one place.
constexpr float kMaxDrift = 1e-4F;
/// A triangle that is thinner has a normal that is mostly rounding error.
constexpr float kHairline = 3e-5F;

/// The cosine of the most that a face may turn.
constexpr float kMinTurnCos = 0.95F;
/// A point with more faces, like the hub of a fan, stays where it is.
constexpr std::size_t kHubFaces = 32;

std::array<float, 3> sidesOf(const std::array<Vector3f, 3>& p) {
  return {length(p[1] - p[0]), length(p[2] - p[1]), length(p[0] - p[2])};
}

bool isSliver(const std::array<Vector3f, 3>& p, float sizeMm) {
  const auto [shortest, longest] = std::ranges::minmax(sidesOf(p));
  return shortest < kWidestSliver * sizeMm &&
         longest > std::max(kThinness * shortest, kShortestSliver * sizeMm);
}

float heightOf(const std::array<Vector3f, 3>& p) {
  return length(areaVector(p)) / std::ranges::max(sidesOf(p));
}

/// Collapses slivers' short edges. Vertices at one position are one point, and move together.
class Merger {
 public:
  Merger(WorkMesh& mesh, float sizeMm)
      : mesh_(mesh), sizeMm_(sizeMm), isGone_(mesh.triangles.size()) {
    Distinct<Vector3f> points;
    for (const WorkVertex& vertex : mesh.vertices)
      pointOf_.push_back(points.add(vertex.positionMm));
    pointsMm_ = std::move(points.values);
    facesAt_.resize(pointsMm_.size());
    driftsMm_.resize(pointsMm_.size());
    for (std::uint32_t face = 0; face < isGone_.size(); ++face) {
      const auto [a, b, c] = pointsOf(face);
      isGone_[face] = a == b || b == c || c == a;
      if (isGone_[face]) continue;
      for (const std::uint32_t point : {a, b, c}) facesAt_[point].push_back(face);
    }
  }

  /// The shortest edges go first, so that those which are left are even.
  void run() {
    constexpr int kRounds = 10;
    for (int round = 1; round <= kRounds; ++round) {
      const float widestMm = std::ldexp(kWidestSliver * sizeMm_, round - kRounds);
      for (std::uint32_t point = 0; point < pointsMm_.size(); ++point) mergeAt(point, widestMm);
    }
    mesh_.removeTriangles(isGone_);
  }

 private:
  [[nodiscard]] Triangle pointsOf(std::uint32_t face) const {
    const auto [a, b, c] = mesh_.triangles[face];
    return {pointOf_[a], pointOf_[b], pointOf_[c]};
  }
  /// Which corner of `face` is at `point`; 3 for none.
  [[nodiscard]] std::size_t cornerAt(std::uint32_t face, std::uint32_t point) const {
    const Triangle points = pointsOf(face);
    return std::ranges::find(points, point) - points.begin();
  }
  /// Whether two faces have one material, and the same UVs and colour at `point`.
  [[nodiscard]] bool areAlike(std::uint32_t a, std::uint32_t b, std::uint32_t point) const {
    return mesh_.materialOf[a] == mesh_.materialOf[b] &&
           mesh_.triangles[a][cornerAt(a, point)] == mesh_.triangles[b][cornerAt(b, point)];
  }
  [[nodiscard]] std::vector<std::uint32_t> facesOn(std::uint32_t a, std::uint32_t b) const {
    if (facesAt_[b].size() < facesAt_[a].size()) std::swap(a, b);
    std::vector<std::uint32_t> faces;
    for (const std::uint32_t face : facesAt_[a])
      if (!isGone_[face] && cornerAt(face, b) < 3) faces.push_back(face);
    return faces;
  }

  void mergeAt(std::uint32_t from, float widestMm) {
    std::erase_if(facesAt_[from], [&](std::uint32_t face) { return isGone_[face]; });
    if (facesAt_[from].size() > kHubFaces) return;
    std::vector<std::uint32_t> ring;
    std::vector<std::pair<float, std::uint32_t>> targets;
    for (const std::uint32_t face : facesAt_[from]) {
      for (const std::uint32_t to : pointsOf(face)) {
        if (to == from) continue;
        ring.push_back(to);
        const float edgeMm = length(pointsMm_[to] - pointsMm_[from]);
        if (edgeMm < widestMm && isSliver(mesh_.positionsOf(face), sizeMm_))
          targets.emplace_back(edgeMm, to);
      }
    }
    const auto sortOnce = [](auto& list) {
      std::ranges::sort(list);
      list.erase(std::unique(list.begin(), list.end()), list.end());
    };
    sortOnce(ring);
    sortOnce(targets);
    for (const auto& target : targets)
      if (collapse(from, target.second, ring)) return;
  }

  /// How far the surface moves; kFar if a face would turn.
  [[nodiscard]] float surfaceDriftMm(std::uint32_t from, std::uint32_t to) const {
    float driftMm = 0;
    for (const std::uint32_t face : facesAt_[from]) {
      if (cornerAt(face, to) < 3) continue;
      const std::array<Vector3f, 3> old = mesh_.positionsOf(face);
      std::array<Vector3f, 3> moved = old;
      moved[cornerAt(face, from)] = pointsMm_[to];
      const Vector3f before = areaVector(old);
      const Vector3f after = areaVector(moved);
      if (std::min(heightOf(old), heightOf(moved)) > kHairline * sizeMm_ &&
          dot(before, after) < kMinTurnCos * length(before) * length(after))
        return kFar;
      driftMm = std::max(driftMm, std::abs(dot(pointsMm_[to] - pointsMm_[from], before)) /
                                      std::max({length(before), length(after), 1e-20F}));
    }
    return driftMm;
  }

  /// How far an open edge, or a border of UVs or materials, moves; kFar unless `from` is on none,
  /// or slides along one.
  [[nodiscard]] float borderDriftMm(std::uint32_t from, std::uint32_t to,
                                    const std::vector<std::uint32_t>& ring) const {
    std::vector<std::uint32_t> ends;
    for (const std::uint32_t point : ring) {
      const std::vector<std::uint32_t> faces = facesOn(from, point);
      if (faces.size() != 2 || !areAlike(faces[0], faces[1], from)) ends.push_back(point);
    }
    if (ends.empty()) return 0;
    if (ends.size() != 2 || (ends[0] != to && ends[1] != to)) return kFar;
    const Vector3f first = pointsMm_[ends[0]];
    const Vector3f last = pointsMm_[ends[1]];
    return length(first + (last - first) * shareAlong(pointsMm_[from], first, last) -
                  pointsMm_[from]);
  }

  /// Whether it could. `ring` is the points beside `from`.
  bool collapse(std::uint32_t from, std::uint32_t to, const std::vector<std::uint32_t>& ring) {
    const float driftMm =
        driftsMm_[from] + std::max(surfaceDriftMm(from, to), borderDriftMm(from, to, ring));
    if (driftMm > kMaxDrift * sizeMm_) return false;
    const std::vector<std::uint32_t> lost = facesOn(from, to);
    // Any shared neighbour but those across the lost faces would pinch the surface.
    const auto isShared = [&](std::uint32_t point) {
      return point != to && !facesOn(point, to).empty();
    };
    if (std::ranges::count_if(ring, isShared) != std::ssize(lost)) return false;
    // Each face takes its new vertex from the lost face on its own side of any border.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> changes;
    for (const std::uint32_t face : facesAt_[from]) {
      if (cornerAt(face, to) < 3) continue;
      const auto like = std::ranges::find_if(
          lost, [&](std::uint32_t other) { return areAlike(face, other, from); });
      if (like == lost.end()) return false;
      changes.emplace_back(face, mesh_.triangles[*like][cornerAt(*like, to)]);
    }
    if (changes.empty()) return false;
    for (const auto& [face, vertex] : changes) {
      mesh_.triangles[face][cornerAt(face, from)] = vertex;
      facesAt_[to].push_back(face);
    }
    for (const std::uint32_t face : lost) isGone_[face] = true;
    facesAt_[from].clear();
    driftsMm_[to] = std::max(driftsMm_[to], driftMm);
    return true;
  }

  WorkMesh& mesh_;
  float sizeMm_;
  std::vector<bool> isGone_;            ///< by face
  std::vector<std::uint32_t> pointOf_;  ///< each vertex
  std::vector<Vector3f> pointsMm_;
  std::vector<std::vector<std::uint32_t>> facesAt_;  ///< by point; some may be gone
  std::vector<float> driftsMm_;                      ///< by point
};

}  // namespace

void mergeSlivers(WorkMesh& mesh, float sizeMm) {
  std::size_t slivers = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t)
    if (isSliver(mesh.positionsOf(t), sizeMm)) ++slivers;
  if (slivers >= kFewestSlivers) Merger(mesh, sizeMm).run();
}

}  // namespace feltbake::meshing
