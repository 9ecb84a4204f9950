// Each point of the mesh learns its nearest segment from its neighbours, so a seam is never seen
// through the model or across a gap. A site then slides along the seam from its corners' segments.
#include <numeric>
#include <queue>

#include "surface/mesh/parts.hpp"
#include "surface/mesh/seam_lines.hpp"

namespace feltbake::meshing {
namespace {

/// A walk along edges is seldom more than twice the way over the surface.
constexpr float kMinShareOfWalk = 0.5F;
/// A slide that takes so many pieces is on the rim of a fan of slivers, which may have thousands.
constexpr int kStepsBeforeLeaps = 16;

/// The points that an edge joins to each point.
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
            double reachMm)
      : reachMm_(static_cast<float>(reachMm)), labels_(topology.pointsMm.size()) {
    std::vector<Vector3f> normals(labels_.size(), Vector3f::Zero());
    for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
      normals[topology.pointOf[v]] = mesh.vertices[v].normal;
    for (const Triangle& t : mesh.triangles)
      triangles_.push_back(
          {topology.pointOf[t[0]], topology.pointOf[t[1]], topology.pointOf[t[2]]});
    const auto wayOf = [&](std::uint32_t s) -> Vector3f {
      if (s == kNone) return Vector3f::Zero();
      const auto [from, to] = segments[s].points;
      return unitOrZero(topology.pointsMm[to] - topology.pointsMm[from]);
    };
    double sumMm = 0;
    for (std::uint32_t s = 0; s < segments.size(); ++s) {
      const auto& [points, previous, next] = segments[s];
      const Vector3f way = wayOf(s);
      pieces_.push_back({{topology.pointsMm[points[0]], topology.pointsMm[points[1]]},
                         {normals[points[0]], normals[points[1]]},
                         {unitOr(wayOf(previous) + way, way), unitOr(way + wayOf(next), way)},
                         {previous, next},
                         s > 0 && previous == s - 1 ? pieces_[previous].line : s});
      lengthsMm_.push_back(sumMm += length(pieces_[s].endsMm[1] - pieces_[s].endsMm[0]));
    }
    spreadLabels(segments, topology);
  }

  [[nodiscard]] Nearest find(const Sites& sites) const override {
    Nearest nearest;
    for (int i = 0; i < kBatch; ++i) {
      const Place place = placeOf(sites, i);
      const Triangle& corners = triangles_[place.triangle];
      if (labels_[corners[0]].piece == kNone) {
        nearest.distanceMm[i] = reachMm_;
        store(vector3fAt(sites.east, i), nearest.tangent, i);
        continue;
      }
      const Vector3f pointMm = vector3fAt(sites.positionMm, i);
      const Vector3f normal = vector3fAt(sites.normal, i);
      Foot foot;
      float side = 0;
      bool touches = false;
      std::uint32_t tried = kNone;
      for (const std::uint32_t corner : corners) {
        const Label& label = labels_[corner];
        touches = touches || label.side == 0;
        if (label.piece == tried || label.piece == foot.piece) continue;
        tried = label.piece;
        const Foot found = slide(pointMm, label.piece);
        if (found.squaredMm2 >= foot.squaredMm2) continue;
        foot = found;
        side = label.side;
      }
      if (touches) side = sideOf(pointMm, foot);
      const float leastMm = blend(cornersOf(labels_, corners, &Label::leastMm), place.weights);
      const float arcMm = arcOver(pointMm - along(foot, &Piece::endsMm), normal);
      nearest.distanceMm[i] = side * std::min(std::max(arcMm, leastMm), reachMm_);
      store(tangentToward(along(foot, &Piece::tangents), normal), nearest.tangent, i);
    }
    return nearest;
  }

  [[nodiscard]] double lengthMm() const override { return lengthsMm_.back(); }

  /// None: a mesh's seams are many lines, and may branch.
  [[nodiscard]] std::vector<Vector3d> centreline() const override { return {}; }

  [[nodiscard]] Vector3d pointBesideMm(std::uint64_t bits, double leftMm) const override {
    const double atMm = static_cast<double>(bits >> 11) * 0x1p-53 * lengthMm();
    const auto end = std::upper_bound(lengthsMm_.begin(), lengthsMm_.end() - 1, atMm);
    const double startMm = end == lengthsMm_.begin() ? 0 : *(end - 1);
    const Foot foot{static_cast<std::uint32_t>(end - lengthsMm_.begin()),
                    clamp01(static_cast<float>((atMm - startMm) / (*end - startMm)))};
    return (along(foot, &Piece::endsMm) + leftAt(foot) * static_cast<float>(leftMm)).cast<double>();
  }

 private:
  struct Piece {
    std::array<Vector3f, 2> endsMm, normals, tangents;
    std::array<std::uint32_t, 2> neighbours;
    std::uint32_t line;  ///< its first piece; a line's pieces stand in order
  };
  struct Label {
    std::uint32_t piece = kNone;
    float side = 0;     ///< 1 on its left, -1 on its right, 0 on it
    float leastMm = 0;  ///< that the way to it over the surface can be
  };
  /// The place on a seam that is nearest to some point.
  struct Foot {
    std::uint32_t piece = kNone;
    float share = 0;
    float squaredMm2 = kFar;
  };

  /// The arc of the circle that has this chord, and is level with the surface at its end. That is
  /// the true distance on a plane or a sphere, and across a cylinder.
  static float arcOver(const Vector3f& chordMm, const Vector3f& normal) {
    const float lengthMm = length(chordMm);
    const float sine = std::min(std::abs(dot(chordMm, normal)) / (lengthMm + 1e-20F), 1.0F);
    if (sine < 0.1F) return lengthMm * (1 + sine * sine / 6);
    return lengthMm * static_cast<float>(portable::atan2(sine, std::sqrt(1 - sine * sine))) / sine;
  }

  [[nodiscard]] Vector3f along(const Foot& foot, std::array<Vector3f, 2> Piece::*field) const {
    const auto& [from, to] = pieces_[foot.piece].*field;
    return from + (to - from) * foot.share;
  }
  [[nodiscard]] Vector3f leftAt(const Foot& foot) const {
    return unitOrZero(cross(along(foot, &Piece::normals), along(foot, &Piece::tangents)));
  }
  [[nodiscard]] float sideOf(const Vector3f& pointMm, const Foot& foot) const {
    return dot(pointMm - along(foot, &Piece::endsMm), leftAt(foot)) < 0 ? -1 : 1;
  }

  [[nodiscard]] Foot footOn(const Vector3f& pointMm, std::uint32_t piece) const {
    Foot foot{piece, shareAlong(pointMm, pieces_[piece].endsMm[0], pieces_[piece].endsMm[1])};
    const Vector3f gap = pointMm - along(foot, &Piece::endsMm);
    foot.squaredMm2 = dot(gap, gap);
    return foot;
  }

  /// Along the line from `piece`, for as long as that comes nearer.
  [[nodiscard]] Foot slide(const Vector3f& pointMm, std::uint32_t piece) const {
    Foot best = footOn(pointMm, piece);
    for (const int way : {0, 1}) {
      int steps = 0;
      for (std::uint32_t next = pieces_[piece].neighbours[way]; next != kNone;) {
        const Foot found = footOn(pointMm, next);
        if (found.squaredMm2 >= best.squaredMm2) break;
        best = ++steps < kStepsBeforeLeaps ? found : leap(pointMm, found, way);
        next = pieces_[best.piece].neighbours[way];
      }
    }
    return best;
  }

  /// On along its line, in strides that double while they come nearer, and then halve.
  [[nodiscard]] Foot leap(const Vector3f& pointMm, Foot best, int way) const {
    const auto comesNearer = [&](std::uint32_t stride) {
      const std::uint32_t piece = way == 0 ? best.piece - stride : best.piece + stride;
      if (piece >= pieces_.size() || pieces_[piece].line != pieces_[best.piece].line) return false;
      const Foot found = footOn(pointMm, piece);
      // Not past the nearest, as the slide does not turn back.
      if (found.squaredMm2 >= best.squaredMm2 || found.share != static_cast<float>(way))
        return false;
      best = found;
      return true;
    };
    std::uint32_t stride = 2;
    while (comesNearer(stride)) stride *= 2;
    while (stride > 2) comesNearer(stride /= 2);
    return best;
  }

  void spreadLabels(const std::vector<Segment>& segments, const Topology& topology) {
    const Neighbours neighbours(topology);
    const std::vector<Vector3f>& pointsMm = topology.pointsMm;
    std::vector<float> walksMm(labels_.size(), kFar);
    std::vector<float> distancesMm(labels_.size(), kFar);
    using Reached = std::pair<float, std::uint32_t>;
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> waiting;
    for (std::uint32_t s = 0; s < segments.size(); ++s) {
      for (const std::uint32_t point : segments[s].points) {
        labels_[point].piece = s;
        walksMm[point] = distancesMm[point] = 0;
        waiting.emplace(0, point);
      }
    }
    while (!waiting.empty()) {
      const auto [walkMm, from] = waiting.top();
      waiting.pop();
      if (walkMm > walksMm[from]) continue;
      for (const std::uint32_t to : neighbours.of(from)) {
        const float edgeMm = length(pointsMm[to] - pointsMm[from]);
        if (walkMm + edgeMm < walksMm[to]) {
          walksMm[to] = walkMm + edgeMm;
          waiting.emplace(walksMm[to], to);
          // Beside a seam, the nearest point of it may be half an edge from any vertex.
          labels_[to].leastMm = walkMm == 0 ? 0 : labels_[from].leastMm + kMinShareOfWalk * edgeMm;
        }
        const Foot foot = slide(pointsMm[to], labels_[from].piece);
        const float distanceMm = std::max(std::sqrt(foot.squaredMm2), kMinShareOfWalk * walkMm);
        if (distanceMm >= distancesMm[to]) continue;
        distancesMm[to] = distanceMm;
        labels_[to].piece = foot.piece;
        labels_[to].side = walkMm == 0 ? sideOf(pointsMm[to], foot) : labels_[from].side;
      }
    }
  }

  float reachMm_;
  std::vector<Label> labels_;        ///< by point
  std::vector<Triangle> triangles_;  ///< as points
  std::vector<Piece> pieces_;
  std::vector<double> lengthsMm_;  ///< a running sum
};

}  // namespace

std::unique_ptr<Seams> makeMeshSeams(const WorkMesh& mesh, const Topology& topology,
                                     const DrawMesh& drawn, const MeshSeamsConfig& config,
                                     double reachMm) {
  const std::vector<Segment> segments = traceSeams(mesh, topology, config);
  if (segments.empty()) return nullptr;
  return std::make_unique<MeshSeams>(segments, topology, drawn, reachMm);
}

}  // namespace feltbake::meshing
