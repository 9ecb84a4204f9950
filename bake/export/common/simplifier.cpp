#include "export/common/simplifier.hpp"

#include <Eigen/Geometry>
#include <utility>

#include "surface/mesh/distinct.hpp"

namespace feltbake {
namespace {

using meshing::kNone;

// A move's cost is its squared error, summed over the area that the point stands for, over that
// area's width: between the sum, which loses small details, and the mean, which bends large faces.
// The weights were chosen by eye.

/// A normal that is out by a radian is as bad as a position that is out by this many pixels.
constexpr double kPxPerRadian = 1.5;
/// Of a move along the surface. It keeps triangles even on flat faces, where bones may bend them.
constexpr double kSlideWeight = 1e-5;
/// Of the square of the area that a move loses. Planes alone let a thin rod shrink to nothing.
constexpr double kLostAreaWeight = 0.03;
/// Of the square of a part's area, when it is dropped.
constexpr double kDropWeight = 0.02;
/// Of the square of the area round a move that folds a face over, or makes a sliver of it.
constexpr double kFoldWeight = 0.3;
/// Half a pixel, over a patch eight pixels wide.
constexpr double kUnseenCost = 2;

/// The cosine of the turn past which a face counts as folded.
constexpr double kFoldCos = 0.2;
/// A sliver's height, as a share of its longest side.
constexpr double kSliver = 0.02;
/// An octahedron's. With fewer, a part would be a shard, so it is kept or dropped whole.
constexpr std::size_t kFewestFaces = 8;
/// Of a point's neighbours, the cheapest so many are checked for damage.
constexpr std::size_t kMaxTried = 8;
/// A point with more faces, like the hub of a fan, is not looked at again whenever one changes.
constexpr std::size_t kHubFaces = 64;
constexpr double kNever = std::numeric_limits<double>::infinity();

bool has(const Triangle& face, std::uint32_t point) {
  return face[0] == point || face[1] == point || face[2] == point;
}

Triangle moved(Triangle face, std::uint32_t from, std::uint32_t to) {
  std::ranges::replace(face, from, to);
  return face;
}

}  // namespace

Simplifier::Simplifier(const DrawMesh& mesh, std::span<const float> importance, double pxPerMm)
    : mesh_(mesh) {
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
    enqueue(point, bestMove(point).cost);
}

void Simplifier::findParts() {
  for (std::uint32_t seed = 0; seed < points_.size(); ++seed) {
    if (points_[seed].part != kNone || points_[seed].faces.empty()) continue;
    const auto index = static_cast<std::uint32_t>(parts_.size());
    Part& part = parts_.emplace_back();
    points_[seed].part = index;
    for (std::vector waiting = {seed}; !waiting.empty();) {
      const Point& point = points_[waiting.back()];
      waiting.pop_back();
      part.seenPx2 += point.seenPx2;
      for (const std::uint32_t face : point.faces) {
        for (const std::uint32_t next : faces_[face])
          if (std::exchange(points_[next].part, index) == kNone) waiting.push_back(next);
      }
    }
  }
  for (const Triangle& face : faces_) ++parts_[points_[face[0]].part].faces;
}

void Simplifier::addFaceErrors(const Triangle& face, double importance) {
  const Vector3d area = areaOf(face);
  const double sharePx2 = std::max(area.norm() / 3, 1e-12);
  const double weight = importance * sharePx2;
  const Vector3d up = area.normalized();
  const Point& first = points_[face[0]];
  // How the normal changes across the face. The floor keeps that finite on a hairline.
  constexpr double kMinAreaPx2 = 0.01;
  Eigen::Matrix3d slopes = Eigen::Matrix3d::Zero();
  for (int k = 0; k < 3; ++k) {
    const Vector3d opposite = points_[face[(k + 2) % 3]].px - points_[face[(k + 1) % 3]].px;
    slopes += points_[face[k]].normal * up.cross(opposite).transpose();
  }
  slopes /= 2 * std::max(area.norm(), kMinAreaPx2);
  Quadric error;
  error.addPlane(up, -up.dot(first.px), weight);
  error.addNormals(slopes, first.normal - slopes * first.px, weight * square(kPxPerRadian));
  for (const std::uint32_t corner : face) {
    Point& point = points_[corner];
    point.error += error;
    point.error.addPoint(point.px, weight * kSlideWeight);
    point.areaPx2 += sharePx2;
    point.seenPx2 += weight;
  }
}

/// A wall along each open edge keeps the outline of a sheet.
void Simplifier::addBorderErrors() {
  for (std::uint32_t index = 0; index < points_.size(); ++index) {
    const std::vector<std::uint32_t> ring = ringOf(index);
    Point& point = points_[index];
    for (const std::uint32_t face : point.faces) {
      for (const std::uint32_t other : faces_[face]) {
        const auto [first, end] = std::equal_range(ring.begin(), ring.end(), other);
        if (end - first != 1) continue;
        const Vector3d outward =
            (points_[other].px - point.px).cross(areaOf(faces_[face])).normalized();
        point.error.addPlane(outward, -outward.dot(point.px), 2 * point.seenPx2);
      }
    }
  }
}

Vector3d Simplifier::areaOf(const Triangle& face) const {
  const Vector3d& first = points_[face[0]].px;
  return (points_[face[1]].px - first).cross(points_[face[2]].px - first) / 2;
}

bool Simplifier::isGone(std::uint32_t face) const {
  return isRemoved_[face] || parts_[points_[faces_[face][0]].part].isDropped;
}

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

/// The error that the quadric cannot see.
double Simplifier::damageOf(std::uint32_t from, std::uint32_t to) const {
  const auto fatnessOf = [&](const Triangle& face, double areaPx2) {
    double longest = 0;
    for (int k = 0; k < 3; ++k) {
      longest =
          std::max(longest, (points_[face[k]].px - points_[face[(k + 1) % 3]].px).squaredNorm());
    }
    return 2 * areaPx2 / longest;
  };
  double beforePx2 = 0;
  double afterPx2 = 0;
  bool spoils = false;
  for (const std::uint32_t index : points_[from].faces) {
    const Triangle& face = faces_[index];
    const Vector3d before = areaOf(face);
    beforePx2 += before.norm();
    if (has(face, to)) continue;
    const Triangle changed = moved(face, from, to);
    const Vector3d after = areaOf(changed);
    afterPx2 += after.norm();
    spoils =
        spoils || before.dot(after) < kFoldCos * before.norm() * after.norm() ||
        fatnessOf(changed, after.norm()) < std::min(kSliver, fatnessOf(face, before.norm()) / 2);
  }
  return (kLostAreaWeight * square(beforePx2 - afterPx2) +
          (spoils ? kFoldWeight * square(beforePx2) : 0)) *
         points_[from].seenPx2 / points_[from].areaPx2;
}

Simplifier::Move Simplifier::bestMove(std::uint32_t from) {
  std::vector<std::uint32_t> ring = ringOf(from);
  if (ring.empty()) return {kNever, kNone};
  Point& point = points_[from];
  if (const Part& part = parts_[point.part]; part.faces <= kFewestFaces) {
    const bool isLast = part.faces == faceCount_;
    return {isLast ? kNever : kDropWeight * part.seenPx2 * std::sqrt(part.seenPx2), kNone};
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  std::vector<Entry> errors;
  errors.reserve(ring.size());
  for (const std::uint32_t to : ring)
    errors.emplace_back(point.error.errorAt(points_[to].px, points_[to].normal), to);
  std::ranges::sort(errors);
  errors.resize(std::min(errors.size(), kMaxTried));
  Move best = {kNever, kNone};
  for (const auto& [error, to] : errors) {
    if (error >= best.cost) break;
    const double cost = error + damageOf(from, to);
    if (cost < best.cost) best = {cost, to};
  }
  point.isHeldBack = best.cost > 2 * errors[0].first;
  return {best.cost / std::sqrt(point.areaPx2), best.to};
}

void Simplifier::enqueue(std::uint32_t point, double cost) {
  points_[point].queuedCost = cost;
  if (cost < kNever) queue_.emplace(cost, point);
}

void Simplifier::reduceTo(std::size_t count) {
  reduce(count, true);
}

void Simplifier::reduceUnseenTo(std::size_t count) {
  reduce(count, false);
}

// Costs mostly rise as the mesh gets coarser, so each is brought up to date only when it is next.
void Simplifier::reduce(std::size_t count, bool mayShow) {
  std::vector<Entry> spared;
  while (faceCount_ > count && !queue_.empty() && (mayShow || queue_.top().first <= kUnseenCost)) {
    const auto [cost, from] = queue_.top();
    queue_.pop();
    if (cost != points_[from].queuedCost) continue;
    const Move move = bestMove(from);
    if (move.cost > cost) {
      enqueue(from, move.cost);
    } else if (move.to != kNone) {
      collapse(from, move.to);
    } else if (!mayShow) {
      spared.emplace_back(move.cost, from);
    } else {
      Part& part = parts_[points_[from].part];
      faceCount_ -= std::exchange(part.faces, 0);
      part.isDropped = true;
      ++droppedParts_;
    }
  }
  for (const auto& [cost, point] : spared) enqueue(point, cost);
}

void Simplifier::collapse(std::uint32_t from, std::uint32_t to) {
  std::vector<std::uint32_t> ring = ringOf(from);
  Point& source = points_[from];
  Point& target = points_[to];
  target.error += source.error;
  target.areaPx2 += source.areaPx2;
  target.seenPx2 += source.seenPx2;
  for (const std::uint32_t face : std::exchange(source.faces, {})) {
    if (has(faces_[face], to)) {
      removeFace(face);
      continue;
    }
    faces_[face] = moved(faces_[face], from, to);
    target.faces.push_back(face);
    if (isRepeated(face)) removeFace(face);
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  for (const std::uint32_t point : ring) {
    if (points_[point].isHeldBack && points_[point].faces.size() < kHubFaces)
      enqueue(point, bestMove(point).cost);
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

/// As when the two sides of a thin plate have met.
bool Simplifier::isRepeated(std::uint32_t face) const {
  const Triangle& corners = faces_[face];
  const std::uint32_t quietest = std::ranges::min(
      corners, {}, [&](std::uint32_t point) { return points_[point].faces.size(); });
  return std::ranges::any_of(points_[quietest].faces, [&](std::uint32_t other) {
    return other != face && !isRemoved_[other] &&
           std::ranges::is_permutation(faces_[other], corners);
  });
}

DrawMesh Simplifier::result() const {
  DrawMesh mesh;
  std::vector<std::uint32_t> renamed(points_.size(), kNone);
  for (std::uint32_t face = 0; face < faces_.size(); ++face) {
    if (isGone(face)) continue;
    for (std::uint32_t& index : mesh.triangles.emplace_back(faces_[face])) {
      if (renamed[index] == kNone) {
        renamed[index] = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(mesh_.vertices[points_[index].vertex]);
      }
      index = renamed[index];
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
