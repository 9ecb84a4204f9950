// Removes slivers (long, thin triangles) by edge collapse. Thousands of slivers slow down every
// search. The later subdivision step, refine(), cannot afford to subdivide them, so occlusion would
// be sampled only at their ends. Most come from curves that were tessellated far more finely than a
// texel, so merging them has no visible effect.
#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// A sliver's longest edge is more than this many times as long as its shortest.
constexpr float kMinSliverAspect = 20;
/// A model with fewer slivers than this is fast enough, and keeps every triangle.
constexpr std::size_t kMinSliverCount = 2000;

// The next four lengths are fractions of the model's size.
constexpr float kMinSliverLength = 0.01F;
/// Only shorter edges are collapsed, so a vertex colour moves by at most this distance.
constexpr float kMaxSliverWidth = 1.0F / 256;
/// The limit on how far the surface moves, summed over all the collapses at one point.
constexpr float kMaxError = 1e-4F;
/// The normal of a triangle that is thinner than this is mostly rounding error.
constexpr float kMinReliableHeight = 3e-5F;

/// The cosine of the largest angle by which a collapse may rotate a face.
constexpr float kMinNormalCos = 0.95F;
/// A point with more faces than this, such as the centre of a fan, is never moved.
constexpr std::size_t kMaxValence = 32;

std::array<float, 3> edgeLengthsOf(const std::array<Vector3f, 3>& p) {
  return {length(p[1] - p[0]), length(p[2] - p[1]), length(p[0] - p[2])};
}

bool isSliver(const std::array<Vector3f, 3>& p, float sizeMm) {
  const auto [shortest, longest] = std::ranges::minmax(edgeLengthsOf(p));
  return shortest < kMaxSliverWidth * sizeMm &&
         longest > std::max(kMinSliverAspect * shortest, kMinSliverLength * sizeMm);
}

/// Returns the triangle's height above its longest edge.
float heightOf(const std::array<Vector3f, 3>& p) {
  return length(areaVector(p)) / std::ranges::max(edgeLengthsOf(p));
}

/// Collapses the short edges of slivers. Vertices at the same position are one point, and move
/// together.
class EdgeCollapser {
 public:
  EdgeCollapser(WorkMesh& mesh, float sizeMm)
      : mesh_(mesh), sizeMm_(sizeMm), isRemoved_(mesh.triangles.size()) {
    Distinct<Vector3f> points;
    for (const WorkVertex& vertex : mesh.vertices)
      pointOf_.push_back(points.add(vertex.positionMm));
    pointsMm_ = std::move(points.values);
    facesAt_.resize(pointsMm_.size());
    errorsMm_.resize(pointsMm_.size());
    for (std::uint32_t face = 0; face < isRemoved_.size(); ++face) {
      const auto [a, b, c] = pointsOf(face);
      isRemoved_[face] = a == b || b == c || c == a;
      if (isRemoved_[face]) continue;
      for (const std::uint32_t point : {a, b, c}) facesAt_[point].push_back(face);
    }
  }

  /// Collapses the shortest edges first, so that the remaining edges have similar lengths.
  void run() {
    constexpr int kRounds = 10;
    for (int round = 1; round <= kRounds; ++round) {
      // The limit doubles in each round, and reaches the maximum sliver width in the last.
      const float maxEdgeMm = std::ldexp(kMaxSliverWidth * sizeMm_, round - kRounds);
      for (std::uint32_t point = 0; point < pointsMm_.size(); ++point) mergeAt(point, maxEdgeMm);
    }
    mesh_.removeTriangles(isRemoved_);
  }

 private:
  [[nodiscard]] Triangle pointsOf(std::uint32_t face) const {
    const auto [a, b, c] = mesh_.triangles[face];
    return {pointOf_[a], pointOf_[b], pointOf_[c]};
  }
  /// Returns which corner of `face` is at `point`, or 3 if none is.
  [[nodiscard]] std::size_t cornerAt(std::uint32_t face, std::uint32_t point) const {
    const Triangle points = pointsOf(face);
    return std::ranges::find(points, point) - points.begin();
  }
  /// Returns whether two faces have the same material, and the same UVs and colour at `point`.
  [[nodiscard]] bool haveSameAttributes(std::uint32_t a, std::uint32_t b,
                                        std::uint32_t point) const {
    return mesh_.materialOf[a] == mesh_.materialOf[b] &&
           mesh_.triangles[a][cornerAt(a, point)] == mesh_.triangles[b][cornerAt(b, point)];
  }
  [[nodiscard]] std::vector<std::uint32_t> facesOn(std::uint32_t a, std::uint32_t b) const {
    if (facesAt_[b].size() < facesAt_[a].size()) std::swap(a, b);
    std::vector<std::uint32_t> faces;
    for (const std::uint32_t face : facesAt_[a])
      if (!isRemoved_[face] && cornerAt(face, b) < 3) faces.push_back(face);
    return faces;
  }

  /// Collapses the point `from` onto its nearest neighbour that allows it, along a sliver's edge
  /// that is shorter than `maxEdgeMm`.
  void mergeAt(std::uint32_t from, float maxEdgeMm) {
    std::erase_if(facesAt_[from], [&](std::uint32_t face) { return isRemoved_[face]; });
    if (facesAt_[from].size() > kMaxValence) return;
    std::vector<std::uint32_t> ring;
    std::vector<std::pair<float, std::uint32_t>> targets;
    for (const std::uint32_t face : facesAt_[from]) {
      for (const std::uint32_t to : pointsOf(face)) {
        if (to == from) continue;
        ring.push_back(to);
        const float edgeMm = length(pointsMm_[to] - pointsMm_[from]);
        if (edgeMm < maxEdgeMm && isSliver(mesh_.positionsOf(face), sizeMm_))
          targets.emplace_back(edgeMm, to);
      }
    }
    const auto sortUnique = [](auto& list) {
      std::ranges::sort(list);
      list.erase(std::unique(list.begin(), list.end()), list.end());
    };
    sortUnique(ring);
    sortUnique(targets);
    for (const auto& target : targets)
      if (collapse(from, target.second, ring)) return;
  }

  /// Returns how far a collapse would move the surface, or kFar if it would rotate a face too much.
  [[nodiscard]] float surfaceErrorMm(std::uint32_t from, std::uint32_t to) const {
    float errorMm = 0;
    for (const std::uint32_t face : facesAt_[from]) {
      if (cornerAt(face, to) < 3) continue;
      const std::array<Vector3f, 3> old = mesh_.positionsOf(face);
      std::array<Vector3f, 3> moved = old;
      moved[cornerAt(face, from)] = pointsMm_[to];
      const Vector3f before = areaVector(old);
      const Vector3f after = areaVector(moved);
      if (std::min(heightOf(old), heightOf(moved)) > kMinReliableHeight * sizeMm_ &&
          dot(before, after) < kMinNormalCos * length(before) * length(after))
        return kFar;
      errorMm = std::max(errorMm, std::abs(dot(pointsMm_[to] - pointsMm_[from], before)) /
                                      std::max({length(before), length(after), 1e-20F}));
    }
    return errorMm;
  }

  /// Returns how far a collapse would move a border: an open edge, a UV seam or a change of
  /// material. Returns 0 if `from` is not on a border, and kFar if it would leave its border or is
  /// at a junction.
  [[nodiscard]] float borderErrorMm(std::uint32_t from, std::uint32_t to,
                                    const std::vector<std::uint32_t>& ring) const {
    std::vector<std::uint32_t> ends;
    for (const std::uint32_t point : ring) {
      const std::vector<std::uint32_t> faces = facesOn(from, point);
      if (faces.size() != 2 || !haveSameAttributes(faces[0], faces[1], from)) ends.push_back(point);
    }
    if (ends.empty()) return 0;
    if (ends.size() != 2 || (ends[0] != to && ends[1] != to)) return kFar;
    const Vector3f first = pointsMm_[ends[0]];
    const Vector3f last = pointsMm_[ends[1]];
    return length(first + (last - first) * nearestOnSegment(pointsMm_[from], first, last) -
                  pointsMm_[from]);
  }

  /// Collapses `from` onto `to` if that is allowed, and returns whether it did. `ring` holds the
  /// neighbours of `from`.
  bool collapse(std::uint32_t from, std::uint32_t to, const std::vector<std::uint32_t>& ring) {
    const float errorMm =
        errorsMm_[from] + std::max(surfaceErrorMm(from, to), borderErrorMm(from, to, ring));
    if (errorMm > kMaxError * sizeMm_) return false;
    const std::vector<std::uint32_t> collapsedFaces = facesOn(from, to);
    // This is the link condition: a shared neighbour that is not on a collapsed face would make the
    // surface non-manifold.
    const auto isShared = [&](std::uint32_t point) {
      return point != to && !facesOn(point, to).empty();
    };
    if (std::ranges::count_if(ring, isShared) != std::ssize(collapsedFaces)) return false;
    // Each face takes its new vertex from the collapsed face on its own side of any border.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> changes;
    for (const std::uint32_t face : facesAt_[from]) {
      if (cornerAt(face, to) < 3) continue;
      const auto match = std::ranges::find_if(collapsedFaces, [&](std::uint32_t other) {
        return haveSameAttributes(face, other, from);
      });
      if (match == collapsedFaces.end()) return false;
      changes.emplace_back(face, mesh_.triangles[*match][cornerAt(*match, to)]);
    }
    if (changes.empty()) return false;
    for (const auto& [face, vertex] : changes) {
      mesh_.triangles[face][cornerAt(face, from)] = vertex;
      facesAt_[to].push_back(face);
    }
    for (const std::uint32_t face : collapsedFaces) isRemoved_[face] = true;
    facesAt_[from].clear();
    errorsMm_[to] = std::max(errorsMm_[to], errorMm);
    return true;
  }

  WorkMesh& mesh_;
  float sizeMm_;
  std::vector<bool> isRemoved_;         ///< One flag for each face.
  std::vector<std::uint32_t> pointOf_;  ///< Each vertex's index into `pointsMm_`.
  std::vector<Vector3f> pointsMm_;
  /// The faces at each point, which may include removed ones.
  std::vector<std::vector<std::uint32_t>> facesAt_;
  std::vector<float> errorsMm_;  ///< The accumulated error at each point.
};

}  // namespace

void mergeSlivers(WorkMesh& mesh, float sizeMm) {
  std::size_t slivers = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t)
    if (isSliver(mesh.positionsOf(t), sizeMm)) ++slivers;
  if (slivers >= kMinSliverCount) EdgeCollapser(mesh, sizeMm).run();
}

}  // namespace feltbake::meshing
