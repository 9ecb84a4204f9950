// Computes the distance from a point on a mesh to the nearest seam.
//
// Dijkstra's algorithm first labels every mesh point with its nearest seam segment. The labels
// spread along edges, so a seam is never found through the model or across a gap. A query then
// starts from the segments of its triangle's corners, and descends along the seam to the nearest
// point.
//
// A "point" is a position that all the vertices there share. A Segment is a mesh edge on a seam.
// The WorkMesh (intermediate) and the DrawMesh (final) have the same vertices and triangles. kNone
// is a missing index, and kFar exceeds any distance.
#include <numeric>
#include <queue>

#include "surface/mesh/parts.hpp"
#include "surface/mesh/seam_lines.hpp"

namespace feltbake::meshing {
namespace {

/// A path along edges is seldom more than twice as long as the geodesic distance.
constexpr float kMinGeodesicToPathRatio = 0.5F;
/// A descent switches to a galloping search after this many segments. That happens on the rim of a
/// fan of slivers, which may have thousands of segments.
constexpr int kStepsBeforeGalloping = 16;

/// The adjacency list of each point, in compressed sparse row form.
class Neighbours {
 public:
  explicit Neighbours(const Topology& topology)
      : starts_(topology.pointsMm.size() + 1), points_(2 * topology.edges.size()) {
    for (const auto& edge : topology.edges)
      for (const std::uint32_t point : edge) ++starts_[point];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [a, b] : topology.edges) {
      points_[--starts_[a]] = b;
      points_[--starts_[b]] = a;
    }
  }

  [[nodiscard]] std::span<const std::uint32_t> of(std::uint32_t point) const {
    return std::span(points_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

 private:
  std::vector<std::uint32_t> starts_, points_;
};

class MeshSeams : public Seams {
 public:
  MeshSeams(const std::vector<Segment>& segments, const Topology& topology, const DrawMesh& mesh,
            double maxDistanceMm)
      : maxDistanceMm_(static_cast<float>(maxDistanceMm)), labels_(topology.pointsMm.size()) {
    std::vector<Vector3f> normals(labels_.size(), Vector3f::Zero());
    for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
      normals[topology.pointOf[v]] = mesh.vertices[v].normal;
    for (const Triangle& t : mesh.triangles)
      triangles_.push_back(
          {topology.pointOf[t[0]], topology.pointOf[t[1]], topology.pointOf[t[2]]});
    const auto directionOf = [&](std::uint32_t s) -> Vector3f {
      if (s == kNone) return Vector3f::Zero();
      const auto [from, to] = segments[s].points;
      return unitOrZero(topology.pointsMm[to] - topology.pointsMm[from]);
    };
    double sumMm = 0;
    for (std::uint32_t s = 0; s < segments.size(); ++s) {
      const auto& [points, previous, next] = segments[s];
      const Vector3f direction = directionOf(s);
      // The fields are the ends, their normals, their tangents, the neighbours and the polyline.
      segments_.push_back({{topology.pointsMm[points[0]], topology.pointsMm[points[1]]},
                           {normals[points[0]], normals[points[1]]},
                           {unitOr(directionOf(previous) + direction, direction),
                            unitOr(direction + directionOf(next), direction)},
                           {previous, next},
                           s > 0 && previous == s - 1 ? segments_[previous].line : s});
      lengthsMm_.push_back(sumMm += length(segments_[s].endsMm[1] - segments_[s].endsMm[0]));
    }
    propagateLabels(segments, topology);
  }

  [[nodiscard]] Nearest find(const Sites& sites) const override {
    Nearest nearest;
    for (int i = 0; i < kBatch; ++i) {
      const MeshPoint meshPoint = meshPointOf(sites, i);
      const Triangle& corners = triangles_[meshPoint.triangle];
      // No seam is connected to this part of the mesh.
      if (labels_[corners[0]].segment == kNone) {
        nearest.distanceMm[i] = maxDistanceMm_;
        store(vector3fAt(sites.east, i), nearest.tangent, i);
        continue;
      }
      const Vector3f pointMm = vector3fAt(sites.positionMm, i);
      const Vector3f normal = vector3fAt(sites.normal, i);
      SeamPoint seamPoint;
      float side = 0;
      bool touchesSeam = false;
      std::uint32_t tried = kNone;
      for (const std::uint32_t corner : corners) {
        const Label& label = labels_[corner];
        touchesSeam = touchesSeam || label.side == 0;
        if (label.segment == tried || label.segment == seamPoint.segment) continue;
        tried = label.segment;
        const SeamPoint found = descend(pointMm, label.segment);
        if (found.squaredMm2 >= seamPoint.squaredMm2) continue;
        seamPoint = found;
        side = label.side;
      }
      if (touchesSeam) side = sideOf(pointMm, seamPoint);
      const float lowerBoundMm =
          blend(cornersOf(labels_, corners, &Label::lowerBoundMm), meshPoint.weights);
      const float arcMm =
          arcLengthOfChord(pointMm - interpolate(seamPoint, &SeamSegment::endsMm), normal);
      nearest.distanceMm[i] = side * std::min(std::max(arcMm, lowerBoundMm), maxDistanceMm_);
      store(tangentToward(interpolate(seamPoint, &SeamSegment::tangents), normal), nearest.tangent,
            i);
    }
    return nearest;
  }

  [[nodiscard]] double lengthMm() const override { return lengthsMm_.back(); }

  /// Returns no points, because a mesh's seams are many lines and may branch.
  [[nodiscard]] std::vector<Vector3d> centreline() const override { return {}; }

  [[nodiscard]] Vector3d pointBesideMm(std::uint64_t randomBits, double leftMm) const override {
    // The top 53 bits give a uniform double from 0 to 1.
    const double atMm = static_cast<double>(randomBits >> 11) * 0x1p-53 * lengthMm();
    const auto end = std::upper_bound(lengthsMm_.begin(), lengthsMm_.end() - 1, atMm);
    const double startMm = end == lengthsMm_.begin() ? 0 : *(end - 1);
    const SeamPoint seamPoint{static_cast<std::uint32_t>(end - lengthsMm_.begin()),
                              clamp01(static_cast<float>((atMm - startMm) / (*end - startMm)))};
    return (interpolate(seamPoint, &SeamSegment::endsMm) +
            leftAt(seamPoint) * static_cast<float>(leftMm))
        .cast<double>();
  }

 private:
  struct SeamSegment {
    std::array<Vector3f, 2> endsMm, normals, tangents;
    std::array<std::uint32_t, 2> neighbours;  ///< The previous and next segments, or kNone.
    /// The index of its polyline's first segment. A polyline's segments are consecutive.
    std::uint32_t line;
  };
  // The nearest seam segment to one point of the mesh.
  struct Label {
    std::uint32_t segment = kNone;
    float side = 0;          ///< 1 if the point is left of the seam, -1 if right, and 0 if on it.
    float lowerBoundMm = 0;  ///< A lower bound on the geodesic distance to the seam.
  };
  /// The point on a seam that is nearest to a query point.
  struct SeamPoint {
    std::uint32_t segment = kNone;
    float t = 0;              ///< The position along the segment, from 0 to 1.
    float squaredMm2 = kFar;  ///< The squared distance to the query point.
  };

  /// Returns the length of the circular arc that has this chord and is tangent to the surface at
  /// its end. That is the exact geodesic distance on a plane, on a sphere and around a cylinder.
  static float arcLengthOfChord(const Vector3f& chordMm, const Vector3f& normal) {
    const float lengthMm = length(chordMm);
    const float sine = std::min(std::abs(dot(chordMm, normal)) / (lengthMm + 1e-20F), 1.0F);
    // For a small angle, the Taylor series of asin(x) / x is enough.
    if (sine < 0.1F) return lengthMm * (1 + sine * sine / 6);
    return lengthMm * static_cast<float>(portable::atan2(sine, std::sqrt(1 - sine * sine))) / sine;
  }

  [[nodiscard]] Vector3f interpolate(const SeamPoint& seamPoint,
                                     std::array<Vector3f, 2> SeamSegment::*field) const {
    const auto& [from, to] = segments_[seamPoint.segment].*field;
    return from + (to - from) * seamPoint.t;
  }
  [[nodiscard]] Vector3f leftAt(const SeamPoint& seamPoint) const {
    return unitOrZero(cross(interpolate(seamPoint, &SeamSegment::normals),
                            interpolate(seamPoint, &SeamSegment::tangents)));
  }
  [[nodiscard]] float sideOf(const Vector3f& pointMm, const SeamPoint& seamPoint) const {
    return dot(pointMm - interpolate(seamPoint, &SeamSegment::endsMm), leftAt(seamPoint)) < 0 ? -1
                                                                                              : 1;
  }

  [[nodiscard]] SeamPoint projectOnto(const Vector3f& pointMm, std::uint32_t segment) const {
    SeamPoint seamPoint{segment, nearestOnSegment(pointMm, segments_[segment].endsMm[0],
                                                  segments_[segment].endsMm[1])};
    const Vector3f gap = pointMm - interpolate(seamPoint, &SeamSegment::endsMm);
    seamPoint.squaredMm2 = dot(gap, gap);
    return seamPoint;
  }

  /// Walks along the seam from `segment`, for as long as that gets nearer to `pointMm`.
  [[nodiscard]] SeamPoint descend(const Vector3f& pointMm, std::uint32_t segment) const {
    SeamPoint best = projectOnto(pointMm, segment);
    for (const int direction : {0, 1}) {
      int steps = 0;
      for (std::uint32_t next = segments_[segment].neighbours[direction]; next != kNone;) {
        const SeamPoint found = projectOnto(pointMm, next);
        if (found.squaredMm2 >= best.squaredMm2) break;
        best = ++steps < kStepsBeforeGalloping ? found : gallop(pointMm, found, direction);
        next = segments_[best.segment].neighbours[direction];
      }
    }
    return best;
  }

  /// Continues a descent with strides that double while they get nearer, and then halve.
  /// `direction` is 0 for backward and 1 for forward.
  [[nodiscard]] SeamPoint gallop(const Vector3f& pointMm, SeamPoint best, int direction) const {
    const auto comesNearer = [&](std::uint32_t stride) {
      const std::uint32_t segment = direction == 0 ? best.segment - stride : best.segment + stride;
      if (segment >= segments_.size() || segments_[segment].line != segments_[best.segment].line)
        return false;
      const SeamPoint found = projectOnto(pointMm, segment);
      // Do not overshoot the nearest point, because the descent never turns back.
      if (found.squaredMm2 >= best.squaredMm2 || found.t != static_cast<float>(direction))
        return false;
      best = found;
      return true;
    };
    std::uint32_t stride = 2;
    while (comesNearer(stride)) stride *= 2;
    while (stride > 2) comesNearer(stride /= 2);
    return best;
  }

  void propagateLabels(const std::vector<Segment>& segments, const Topology& topology) {
    const Neighbours neighbours(topology);
    const std::vector<Vector3f>& pointsMm = topology.pointsMm;
    // A path length is measured along edges, and orders the search. A distance is to the point's
    // labelled segment, and decides which label wins.
    std::vector<float> pathLengthsMm(labels_.size(), kFar);
    std::vector<float> distancesMm(labels_.size(), kFar);
    using QueueEntry = std::pair<float, std::uint32_t>;
    std::priority_queue<QueueEntry, std::vector<QueueEntry>, std::greater<>> queue;
    for (std::uint32_t s = 0; s < segments.size(); ++s) {
      for (const std::uint32_t point : segments[s].points) {
        labels_[point].segment = s;
        pathLengthsMm[point] = distancesMm[point] = 0;
        queue.emplace(0, point);
      }
    }
    while (!queue.empty()) {
      const auto [pathMm, from] = queue.top();
      queue.pop();
      if (pathMm > pathLengthsMm[from]) continue;
      for (const std::uint32_t to : neighbours.of(from)) {
        const float edgeMm = length(pointsMm[to] - pointsMm[from]);
        if (pathMm + edgeMm < pathLengthsMm[to]) {
          pathLengthsMm[to] = pathMm + edgeMm;
          queue.emplace(pathLengthsMm[to], to);
          // Next to a seam, the seam's nearest point may be half an edge from any vertex, so the
          // first edge of a path adds nothing to the bound.
          labels_[to].lowerBoundMm =
              pathMm == 0 ? 0 : labels_[from].lowerBoundMm + kMinGeodesicToPathRatio * edgeMm;
        }
        const SeamPoint seamPoint = descend(pointsMm[to], labels_[from].segment);
        const float distanceMm =
            std::max(std::sqrt(seamPoint.squaredMm2), kMinGeodesicToPathRatio * pathMm);
        if (distanceMm >= distancesMm[to]) continue;
        distancesMm[to] = distanceMm;
        labels_[to].segment = seamPoint.segment;
        labels_[to].side = pathMm == 0 ? sideOf(pointsMm[to], seamPoint) : labels_[from].side;
      }
    }
  }

  float maxDistanceMm_;
  std::vector<Label> labels_;        ///< One label for each point.
  std::vector<Triangle> triangles_;  ///< The triangles, as indices of points.
  std::vector<SeamSegment> segments_;
  std::vector<double> lengthsMm_;  ///< The cumulative length of the segments.
};

}  // namespace

std::unique_ptr<Seams> makeMeshSeams(const WorkMesh& mesh, const Topology& topology,
                                     const DrawMesh& drawn, const MeshSeamsConfig& config,
                                     double maxDistanceMm) {
  const std::vector<Segment> segments = traceSeams(mesh, topology, config);
  if (segments.empty()) return nullptr;
  return std::make_unique<MeshSeams>(segments, topology, drawn, maxDistanceMm);
}

}  // namespace feltbake::meshing
