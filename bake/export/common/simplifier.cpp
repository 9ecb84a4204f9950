// Simplifies a mesh by quadric edge collapse. A point is a welded vertex, and a part is a connected
// component. Lengths are in pixels at the intended size on screen, so `Px2` is square pixels.
#include "export/common/simplifier.hpp"

#include <Eigen/Geometry>
#include <utility>

#include "surface/mesh/distinct.hpp"

namespace feltbake {
namespace {

using meshing::kNone;

// The cost of a collapse is its squared error, summed over the area that the point represents and
// divided by the square root of that area. This is a compromise between the sum, which loses small
// details, and the mean, which bends large faces. The weights were tuned by eye.

/// An error of one radian in a normal costs as much as an error of this many pixels in a position.
constexpr double kPxPerRadian = 1.5;
/// The weight of sliding along the surface. It keeps triangles evenly sized on flat faces, which
/// skinning may bend.
constexpr double kSlideWeight = 1e-5;
/// The weight of the squared area that a collapse loses. Plane errors alone would let a thin rod
/// shrink to nothing.
constexpr double kLostAreaWeight = 0.03;
/// The weight of a part's squared area when the whole part is dropped.
constexpr double kDropWeight = 0.02;
/// The weight of the squared area around a collapse that flips a face or turns it into a sliver.
constexpr double kFoldWeight = 0.3;
/// The highest cost that counts as invisible: an error of half a pixel over a patch 8 pixels wide.
constexpr double kMaxInvisibleCost = 2;

/// A face counts as flipped if the cosine between its old and new normals is below this value.
constexpr double kFoldCos = 0.2;
/// A face counts as a sliver if its height is below this fraction of its longest side.
constexpr double kSliverAspect = 0.02;
/// The face count of an octahedron. A part with fewer would be a shard, so at this count it is
/// either kept or dropped whole.
constexpr std::size_t kMinPartFaces = 8;
/// Only this many of a point's cheapest collapses are checked with shapePenaltyOf().
constexpr std::size_t kMaxCandidates = 8;
/// A point with at least this many faces, such as the hub of a fan, is too slow to re-evaluate
/// whenever one of them changes.
constexpr std::size_t kHubFaces = 64;
constexpr double kInfiniteCost = std::numeric_limits<double>::infinity();

bool has(const Triangle& face, std::uint32_t point) {
  return face[0] == point || face[1] == point || face[2] == point;
}

Triangle withPointReplaced(Triangle face, std::uint32_t from, std::uint32_t to) {
  std::ranges::replace(face, from, to);
  return face;
}

}  // namespace

Simplifier::Simplifier(const DrawMesh& mesh, std::span<const float> importance, double pxPerMm)
    : mesh_(mesh) {
  // Distinct::add() returns the same index for equal positions, which welds the vertices.
  meshing::Distinct<Vector3f> positions;
  for (const DrawVertex& vertex : mesh.vertices)
    pointOf_.push_back(positions.add(vertex.positionMm));
  points_.reserve(positions.values.size());
  for (std::uint32_t v = 0; v < mesh.vertices.size(); ++v) {
    if (pointOf_[v] < points_.size()) continue;
    const DrawVertex& vertex = mesh.vertices[v];
    points_.push_back({vertex.positionMm.cast<double>() * pxPerMm,
                       vertex.normal.cast<double>().normalized(), v, kNone});
  }
  for (const auto& [a, b, c] : mesh.triangles) {
    const Triangle face = {pointOf_[a], pointOf_[b], pointOf_[c]};
    if (face[0] == face[1] || face[1] == face[2] || face[2] == face[0]) continue;
    for (const std::uint32_t point : face)
      points_[point].faces.push_back(static_cast<std::uint32_t>(faces_.size()));
    faces_.push_back(face);
    addFaceErrors(face, std::max({importance[a], importance[b], importance[c]}));
  }
  faceCount_ = faces_.size();
  isRemoved_.resize(faceCount_);
  findParts();
  addBorderErrors();
  for (std::uint32_t point = 0; point < points_.size(); ++point)
    enqueue(point, bestCollapse(point).cost);
}

void Simplifier::findParts() {
  for (std::uint32_t seed = 0; seed < points_.size(); ++seed) {
    if (points_[seed].part != kNone || points_[seed].faces.empty()) continue;
    const auto index = static_cast<std::uint32_t>(parts_.size());
    Part& part = parts_.emplace_back();
    points_[seed].part = index;
    for (std::vector stack = {seed}; !stack.empty();) {
      const Point& point = points_[stack.back()];
      stack.pop_back();
      part.weightedAreaPx2 += point.weightedAreaPx2;
      for (const std::uint32_t face : point.faces) {
        for (const std::uint32_t next : faces_[face])
          if (std::exchange(points_[next].part, index) == kNone) stack.push_back(next);
      }
    }
  }
  for (const Triangle& face : faces_) ++parts_[points_[face[0]].part].faces;
}

void Simplifier::addFaceErrors(const Triangle& face, double importance) {
  const Vector3d area = areaOf(face);
  const double cornerAreaPx2 = std::max(area.norm() / 3, 1e-12);
  const double weight = importance * cornerAreaPx2;
  const Vector3d up = area.normalized();
  const Point& first = points_[face[0]];
  // `slopes` is the gradient of the normal over the face. The minimum area keeps it finite on a
  // sliver.
  constexpr double kMinAreaPx2 = 0.01;
  Eigen::Matrix3d slopes = Eigen::Matrix3d::Zero();
  for (int k = 0; k < 3; ++k) {
    const Vector3d opposite =
        points_[face[(k + 2) % 3]].positionPx - points_[face[(k + 1) % 3]].positionPx;
    slopes += points_[face[k]].normal * up.cross(opposite).transpose();
  }
  slopes /= 2 * std::max(area.norm(), kMinAreaPx2);
  Quadric error;
  error.addPlane(up, -up.dot(first.positionPx), weight);
  error.addNormals(slopes, first.normal - slopes * first.positionPx, weight * square(kPxPerRadian));
  for (const std::uint32_t corner : face) {
    Point& point = points_[corner];
    point.error += error;
    point.error.addPoint(point.positionPx, weight * kSlideWeight);
    point.areaPx2 += cornerAreaPx2;
    point.weightedAreaPx2 += weight;
  }
}

/// Adds a perpendicular plane along each border edge, which preserves the outline of an open mesh.
void Simplifier::addBorderErrors() {
  for (std::uint32_t index = 0; index < points_.size(); ++index) {
    const std::vector<std::uint32_t> ring = ringOf(index);
    Point& point = points_[index];
    for (const std::uint32_t face : point.faces) {
      for (const std::uint32_t other : faces_[face]) {
        const auto [first, end] = std::equal_range(ring.begin(), ring.end(), other);
        // A neighbour that the ring lists once shares only one face, so the edge is a border.
        if (end - first != 1) continue;
        const Vector3d outward =
            (points_[other].positionPx - point.positionPx).cross(areaOf(faces_[face])).normalized();
        point.error.addPlane(outward, -outward.dot(point.positionPx), 2 * point.weightedAreaPx2);
      }
    }
  }
}

/// Returns the face's normal, scaled by its area.
Vector3d Simplifier::areaOf(const Triangle& face) const {
  const Vector3d& first = points_[face[0]].positionPx;
  return (points_[face[1]].positionPx - first).cross(points_[face[2]].positionPx - first) / 2;
}

bool Simplifier::isGone(std::uint32_t face) const {
  return isRemoved_[face] || parts_[points_[faces_[face][0]].part].isDropped;
}

/// Returns the point's sorted one-ring of neighbours, each listed once for every shared face.
std::vector<std::uint32_t> Simplifier::ringOf(std::uint32_t point) {
  std::vector<std::uint32_t>& faces = points_[point].faces;
  std::erase_if(faces, [&](std::uint32_t face) { return isGone(face); });
  std::vector<std::uint32_t> ring;
  ring.reserve(2 * faces.size());
  for (const std::uint32_t face : faces) {
    for (const std::uint32_t other : faces_[face])
      if (other != point) ring.push_back(other);
  }
  std::ranges::sort(ring);
  return ring;
}

/// Returns the cost of what the quadric does not measure: lost area, flipped faces and slivers.
double Simplifier::shapePenaltyOf(std::uint32_t from, std::uint32_t to) const {
  const auto aspectOf = [&](const Triangle& face, double areaPx2) {
    double longest = 0;
    for (int k = 0; k < 3; ++k) {
      longest = std::max(
          longest,
          (points_[face[k]].positionPx - points_[face[(k + 1) % 3]].positionPx).squaredNorm());
    }
    return 2 * areaPx2 / longest;
  };
  double beforePx2 = 0;
  double afterPx2 = 0;
  bool foldsOrThins = false;
  for (const std::uint32_t index : points_[from].faces) {
    const Triangle& face = faces_[index];
    const Vector3d before = areaOf(face);
    beforePx2 += before.norm();
    if (has(face, to)) continue;
    const Triangle changed = withPointReplaced(face, from, to);
    const Vector3d after = areaOf(changed);
    afterPx2 += after.norm();
    foldsOrThins = foldsOrThins || before.dot(after) < kFoldCos * before.norm() * after.norm() ||
                   aspectOf(changed, after.norm()) <
                       std::min(kSliverAspect, aspectOf(face, before.norm()) / 2);
  }
  return (kLostAreaWeight * square(beforePx2 - afterPx2) +
          (foldsOrThins ? kFoldWeight * square(beforePx2) : 0)) *
         points_[from].weightedAreaPx2 / points_[from].areaPx2;
}

/// Returns the cheapest way to remove the point `from`: by merging it into a neighbour or, if its
/// part is already minimal, by dropping the part.
Simplifier::Collapse Simplifier::bestCollapse(std::uint32_t from) {
  std::vector<std::uint32_t> ring = ringOf(from);
  if (ring.empty()) return {kInfiniteCost, kNone};
  Point& point = points_[from];
  if (const Part& part = parts_[point.part]; part.faces <= kMinPartFaces) {
    const bool isLast = part.faces == faceCount_;
    return {isLast ? kInfiniteCost
                   : kDropWeight * part.weightedAreaPx2 * std::sqrt(part.weightedAreaPx2),
            kNone};
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  // Each entry is the quadric error of moving this point to a neighbour, and that neighbour.
  std::vector<Entry> errors;
  errors.reserve(ring.size());
  for (const std::uint32_t to : ring)
    errors.emplace_back(point.error.errorAt(points_[to].positionPx, points_[to].normal), to);
  std::ranges::sort(errors);
  errors.resize(std::min(errors.size(), kMaxCandidates));
  Collapse best = {kInfiniteCost, kNone};
  for (const auto& [error, to] : errors) {
    if (error >= best.cost) break;
    const double cost = error + shapePenaltyOf(from, to);
    if (cost < best.cost) best = {cost, to};
  }
  // A penalty can fall when nearby faces change, so collapse() re-evaluates these points.
  point.isPenalized = best.cost > 2 * errors[0].first;
  return {best.cost / std::sqrt(point.areaPx2), best.to};
}

void Simplifier::enqueue(std::uint32_t point, double cost) {
  points_[point].queuedCost = cost;
  if (cost < kInfiniteCost) queue_.emplace(cost, point);
}

void Simplifier::reduceTo(std::size_t count) {
  reduce(count, /*allowsVisibleError=*/true);
}

void Simplifier::reduceInvisiblyTo(std::size_t count) {
  reduce(count, /*allowsVisibleError=*/false);
}

// Costs mostly rise as the mesh gets coarser, so each is updated lazily, when it reaches the top of
// the queue.
void Simplifier::reduce(std::size_t count, bool allowsVisibleError) {
  // These are the parts that would be dropped, but must stay until visible errors are allowed.
  std::vector<Entry> deferredDrops;
  while (faceCount_ > count && !queue_.empty() &&
         (allowsVisibleError || queue_.top().first <= kMaxInvisibleCost)) {
    const auto [cost, from] = queue_.top();
    queue_.pop();
    // The point has been queued again with another cost, so this entry is stale.
    if (cost != points_[from].queuedCost) continue;
    const Collapse candidate = bestCollapse(from);
    if (candidate.cost > cost) {
      enqueue(from, candidate.cost);
    } else if (candidate.to != kNone) {
      // The point has a target. In the two cases below it has none, so its part must be dropped.
      collapse(from, candidate.to);
    } else if (!allowsVisibleError) {
      deferredDrops.emplace_back(candidate.cost, from);
    } else {
      Part& part = parts_[points_[from].part];
      faceCount_ -= std::exchange(part.faces, 0);
      part.isDropped = true;
      ++droppedParts_;
    }
  }
  for (const auto& [cost, point] : deferredDrops) enqueue(point, cost);
}

void Simplifier::collapse(std::uint32_t from, std::uint32_t to) {
  std::vector<std::uint32_t> ring = ringOf(from);
  Point& source = points_[from];
  Point& target = points_[to];
  target.error += source.error;
  target.areaPx2 += source.areaPx2;
  target.weightedAreaPx2 += source.weightedAreaPx2;
  for (const std::uint32_t face : std::exchange(source.faces, {})) {
    if (has(faces_[face], to)) {
      removeFace(face);
      continue;
    }
    faces_[face] = withPointReplaced(faces_[face], from, to);
    target.faces.push_back(face);
    if (isDuplicate(face)) removeFace(face);
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  for (const std::uint32_t point : ring) {
    if (points_[point].isPenalized && points_[point].faces.size() < kHubFaces)
      enqueue(point, bestCollapse(point).cost);
  }
}

void Simplifier::removeFace(std::uint32_t face) {
  isRemoved_[face] = true;
  --faceCount_;
  Part& part = parts_[points_[faces_[face][0]].part];
  if (--part.faces > 0) return;
  part.isDropped = true;
  ++droppedParts_;
}

/// Returns whether another face has the same corners, as when the two sides of a thin plate meet.
bool Simplifier::isDuplicate(std::uint32_t face) const {
  const Triangle& corners = faces_[face];
  const std::uint32_t leastConnected = std::ranges::min(
      corners, {}, [&](std::uint32_t point) { return points_[point].faces.size(); });
  return std::ranges::any_of(points_[leastConnected].faces, [&](std::uint32_t other) {
    return other != face && !isRemoved_[other] &&
           std::ranges::is_permutation(faces_[other], corners);
  });
}

DrawMesh Simplifier::result() const {
  DrawMesh mesh;
  std::vector<std::uint32_t> remap(points_.size(), kNone);
  for (std::uint32_t face = 0; face < faces_.size(); ++face) {
    if (isGone(face)) continue;
    for (std::uint32_t& index : mesh.triangles.emplace_back(faces_[face])) {
      if (remap[index] == kNone) {
        remap[index] = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(mesh_.vertices[points_[index].vertex]);
      }
      index = remap[index];
    }
  }
  return mesh;
}

std::vector<bool> Simplifier::droppedTriangles() const {
  std::vector<bool> isDropped;
  for (const Triangle& triangle : mesh_.triangles) {
    const std::uint32_t part = points_[pointOf_[triangle[0]]].part;
    isDropped.push_back(part == kNone || parts_[part].isDropped);
  }
  return isDropped;
}

}  // namespace feltbake
