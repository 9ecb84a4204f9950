// Charts are patches that face one way, seen from that way. Only the maps' sharpness depends on
// their stretch, as the felt is a function of place.
#include <numeric>

#include "surface/mesh/distinct.hpp"
#include "surface/mesh/uv_check.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// Cosines with a chart's axis. The smooth normal decides, so that rough scans do not crumble.
/// Every normal is within 0.577 of some axis, so these leave no islands.
constexpr float kMinFacing = 0.55F;
constexpr float kMinFaceFacing = 0.25F;
/// The same on a coarse mesh. A small face on a tight curve may be seen almost edge on.
constexpr float kMinDetailFacing = 0.1F;
/// A face with this share of the surface is no detail, nor one whose normals are this near its own.
constexpr float kLargeFace = 2e-3F;
constexpr std::array<float, 2> kFlatCos = {0.9F, 0.99F};
/// Between charts, as a share of the map: 16 texels in 2048.
constexpr float kWidestGutter = 1.0F / 128;

struct Chart {
  std::vector<std::uint32_t> triangles;
  Vector3f axis = Vector3f::Zero();
  Vector3f right = Vector3f::Zero();
  Vector3f down = Vector3f::Zero();
  Vector2f lowMm = Vector2f::Zero();
  Vector2f sizeMm = Vector2f::Zero();
  Vector2f place = Vector2f::Zero();  ///< of its corner in the map

  [[nodiscard]] Vector2f flatMm(const Vector3f& p) const { return {dot(p, right), dot(p, down)}; }
  void face(const Vector3f& newRight) {
    right = newRight;
    down = cross(right, axis);
  }
  void scale(float factor) {
    right = right * factor;
    down = down * factor;
    lowMm = lowMm * factor;
    sizeMm = sizeMm * factor;
  }
};

Vector3f nearestAxis(const Vector3f& normal) {
  const int k = Box{Vector3f::Zero(), normal.cwiseAbs()}.longestAxis();
  const float sign = normal[k] < 0 ? -1 : 1;
  return {k == 0 ? sign : 0, k == 1 ? sign : 0, k == 2 ? sign : 0};
}

struct CoarseFace {
  Vector3f normal = Vector3f::Zero();
  float share;  ///< of the surface
  float leastFacing;

  [[nodiscard]] bool suits(const Vector3f& axis) const { return dot(normal, axis) > leastFacing; }
};

CoarseFace coarseFace(const WorkMesh& mesh, std::uint32_t t, float totalMm2) {
  const Vector3f normal = mesh.normalOf(t);
  const float share = length(areaVector(mesh.positionsOf(t))) / 2 / totalMm2;
  float leastCos = 1;
  for (const std::uint32_t v : mesh.triangles[t])
    leastCos = std::min(leastCos, dot(normal, mesh.vertices[v].normal));
  const float breadth =
      std::max(smoothstep(0.0F, kLargeFace, share), smoothstep(kFlatCos[0], kFlatCos[1], leastCos));
  return {normal, share, mix(kMinDetailFacing, kMinFacing, breadth)};
}

/// The normal, and two rings of directions round it.
std::vector<Vector3f> waysRound(const Vector3f& normal) {
  constexpr int kSpokes = 16;
  const Vector3f x = anyTangent(normal);
  std::vector<Vector3f> ways = {normal};
  for (int spoke = 0; spoke < kSpokes; ++spoke) {
    const auto [sin, cos] = portable::sinCos(2 * kPi * spoke / kSpokes);
    const Vector3f aside = x * static_cast<float>(cos) + cross(normal, x) * static_cast<float>(sin);
    ways.push_back(unitOr(normal + aside * (spoke % 2 == 0 ? 0.6F : 1.5F), normal));
  }
  return ways;
}

class Charter {
 public:
  explicit Charter(const WorkMesh& mesh)
      : mesh_(mesh), topology_(mesh), isFree_(mesh.triangles.size(), true) {}

  /// Six charts to a round part, on a fine mesh.
  std::vector<Chart> alongAxes() {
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
      flood(seed.second, axis, [&](std::uint32_t t) {
        return dot(smooth[t], axis) > kMinFacing && dot(faces[t], axis) > kMinFaceFacing;
      });
    }
    std::vector<Chart> charts;
    while (!waiting_.empty()) {
      Chart chart = std::move(waiting_.back());
      waiting_.pop_back();
      if (hidesItself(chart)) {
        cutByDepth(chart);
      } else {
        charts.push_back(std::move(chart));
      }
    }
    return charts;
  }

  /// On a coarse mesh, where each cut costs vertices. From the largest face on, a chart is seen
  /// from whichever way takes in most.
  std::vector<Chart> fewest() {
    const auto count = static_cast<std::uint32_t>(mesh_.triangles.size());
    const auto totalMm2 = static_cast<float>(mesh_.areaMm2());
    std::vector<CoarseFace> faces;
    std::vector<std::pair<float, std::uint32_t>> seeds;
    for (std::uint32_t t = 0; t < count; ++t)
      seeds.emplace_back(-faces.emplace_back(coarseFace(mesh_, t, totalMm2)).share, t);
    std::ranges::sort(seeds);
    for (const auto& entry : seeds) {
      const std::uint32_t seed = entry.second;
      if (!isFree_[seed]) continue;
      const auto grow = [&](const Vector3f& axis) {
        flood(seed, axis, [&](std::uint32_t t) { return faces[t].suits(axis); });
      };
      Vector3f best = faces[seed].normal;
      float mostWorth = 0;
      for (const Vector3f& axis : waysRound(faces[seed].normal)) {
        if (!faces[seed].suits(axis)) continue;
        grow(axis);
        float worth = 0;
        for (const std::uint32_t t : waiting_.back().triangles) {
          isFree_[t] = true;
          // Each face saves vertices, and area that is seen squarely stays sharp.
          worth += 1 / static_cast<float>(count) +
                   2 * faces[t].share * square(square(dot(faces[t].normal, axis)));
        }
        waiting_.pop_back();
        if (worth > mostWorth) std::tie(mostWorth, best) = std::pair(worth, axis);
      }
      grow(best);
      freeHiddenFaces(waiting_.back());
    }
    return std::move(waiting_);
  }

 private:
  /// Gives back each face that overlaps one which the chart took before it.
  void freeHiddenFaces(Chart& chart) {
    const auto [flat, tolerance] = flatten(chart);
    const std::vector<bool> overlaps = findOverlaps(flat, tolerance);
    std::vector<FlatTriangle> kept;
    for (std::size_t i = 0; i < flat.size(); ++i) {
      if (!overlaps[i]) continue;
      const auto hides = [&, &face = flat[i], gap = tolerance](const FlatTriangle& other) {
        return overlap(face, other, gap);
      };
      isFree_[chart.triangles[i]] = std::ranges::any_of(kept, hides);
      if (!isFree_[chart.triangles[i]]) kept.push_back(flat[i]);
    }
    std::erase_if(chart.triangles, [&](std::uint32_t t) { return isFree_[t]; });
  }

  template <class Accept>
  void flood(std::uint32_t seed, const Vector3f& axis, const Accept& accepts) {
    if (!isFree_[seed]) return;
    isFree_[seed] = false;
    Chart& chart = waiting_.emplace_back(Chart{{seed}, axis});
    chart.face(anyTangent(axis));
    for (std::size_t next = 0; next < chart.triangles.size(); ++next) {
      for (std::uint32_t k = 0; k < 3; ++k) {
        const std::uint32_t other = topology_.across[3 * chart.triangles[next] + k];
        if (other == kNone || !isFree_[other / 3] || !accepts(other / 3)) continue;
        isFree_[other / 3] = false;
        chart.triangles.push_back(other / 3);
      }
    }
  }

  /// Its triangles as it sees them, and how far they may overlap by rounding.
  [[nodiscard]] std::pair<std::vector<FlatTriangle>, float> flatten(const Chart& chart) const {
    std::vector<FlatTriangle> flat;
    Box box;
    for (const std::uint32_t t : chart.triangles) {
      const std::array<Vector3f, 3> p = mesh_.positionsOf(t);
      flat.push_back({chart.flatMm(p[0]), chart.flatMm(p[1]), chart.flatMm(p[2])});
      box.add(boxOf(flat.back()));
    }
    return {std::move(flat), 1e-5F * box.longestSide()};
  }

  /// As a spiral ramp does.
  [[nodiscard]] bool hidesItself(const Chart& chart) const {
    const auto [flat, tolerance] = flatten(chart);
    const std::vector<bool> overlaps = findOverlaps(flat, tolerance);
    return std::find(overlaps.begin(), overlaps.end(), true) != overlaps.end();
  }

  void cutByDepth(const Chart& chart) {
    std::vector<std::pair<float, std::uint32_t>> byDepth;
    for (const std::uint32_t t : chart.triangles)
      byDepth.emplace_back(dot(boxOf(mesh_.positionsOf(t)).centre(), chart.axis), t);
    std::sort(byDepth.begin(), byDepth.end());
    const std::span all(byDepth);
    for (const auto half : {all.first(all.size() / 2), all.subspan(all.size() / 2)}) {
      for (const auto& entry : half) isFree_[entry.second] = true;
      for (const auto& entry : half)
        flood(entry.second, chart.axis, [](std::uint32_t) { return true; });
    }
  }

  const WorkMesh& mesh_;
  Topology topology_;
  std::vector<bool> isFree_;
  std::vector<Chart> waiting_;
};

/// Turns it to lie on its side in the smallest box.
void turnToFit(Chart& chart, const WorkMesh& mesh) {
  constexpr int kTurns = 16;
  const Chart upright{{}, chart.axis, chart.right, chart.down};
  float least = kFar;
  for (int turn = 0; turn < kTurns; ++turn) {
    const auto [sin, cos] = portable::sinCos(kPi * turn / kTurns);
    Chart turned = upright;
    turned.face(upright.right * static_cast<float>(cos) + upright.down * static_cast<float>(sin));
    Box box;
    for (const std::uint32_t t : chart.triangles)
      for (const Vector3f& p : mesh.positionsOf(t)) box.add(turned.flatMm(p));
    const Vector3f size = box.size();
    const float cost = size.x() * size.y() * (size.y() > size.x() ? 1.01F : 1);
    if (cost >= 0.999F * least) continue;
    least = cost;
    chart.face(turned.right);
    chart.lowMm = {box.low.x(), box.low.y()};
    chart.sizeMm = {size.x(), size.y()};
  }
}

/// Puts charts, tallest first, each in the last of the free boxes that holds it. What it leaves to
/// its right and below it is free in turn.
bool pack(std::vector<Chart>& charts, float perMm, float gutter) {
  struct Room {
    Vector2f corner, size;
  };
  std::vector<Room> rooms = {{{0, 0}, {1, 1}}};
  for (Chart& chart : charts) {
    const Vector2f size = chart.sizeMm * perMm + Vector2f{gutter, gutter};
    // Looking only at the newest rooms and the oldest keeps the time linear.
    constexpr std::size_t kMaxRooms = 256;
    if (rooms.size() > 2 * kMaxRooms) rooms.erase(rooms.begin() + 8, rooms.end() - kMaxRooms);
    const auto found = std::find_if(rooms.rbegin(), rooms.rend(), [&](const Room& room) {
      return size.x() <= room.size.x() && size.y() <= room.size.y();
    });
    if (found == rooms.rend()) return false;
    const Room room = *found;
    chart.place = room.corner + Vector2f{gutter, gutter} * 0.5F;
    *found = {room.corner + Vector2f{0, size.y()}, {room.size.x(), room.size.y() - size.y()}};
    if (found->size.y() < gutter) rooms.erase(std::next(found).base());
    rooms.push_back({room.corner + Vector2f{size.x(), 0}, {room.size.x() - size.x(), size.y()}});
  }
  return true;
}

/// `densities` may be empty.
void layOut(WorkMesh& mesh, std::vector<Chart> charts, std::span<const float> densities) {
  double boxesMm2 = 0;
  for (Chart& chart : charts) {
    turnToFit(chart, mesh);
    if (!densities.empty())
      chart.scale(
          densities[std::ranges::max(chart.triangles, {}, [&](auto t) { return densities[t]; })]);
    boxesMm2 += chart.sizeMm.x() * chart.sizeMm.y();
  }
  std::stable_sort(charts.begin(), charts.end(),
                   [](const Chart& a, const Chart& b) { return a.sizeMm.y() > b.sizeMm.y(); });
  const float gutter = std::min(kWidestGutter, 0.2F / std::sqrt(static_cast<float>(charts.size())));
  auto perMm = static_cast<float>(1 / std::sqrt(boxesMm2 + 1e-12));
  while (!pack(charts, perMm, gutter)) perMm *= 0.98F;

  Distinct<WorkVertex> distinct;
  for (const Chart& chart : charts) {
    for (const std::uint32_t t : chart.triangles) {
      for (std::uint32_t& index : mesh.triangles[t]) {
        WorkVertex vertex = mesh.vertices[index];
        vertex.uv = chart.place + (chart.flatMm(vertex.positionMm) - chart.lowMm) * perMm;
        index = distinct.add(vertex);
      }
    }
  }
  mesh.vertices = std::move(distinct.values);
}

}  // namespace

void makeAtlas(WorkMesh& mesh) {
  // The charter's memory is free again before the new vertices are made.
  std::vector<Chart> charts = Charter(mesh).alongAxes();
  layOut(mesh, std::move(charts), {});
}

void makeCoarseAtlas(WorkMesh& mesh, std::span<const float> densities) {
  layOut(mesh, Charter(mesh).fewest(), densities);
}

}  // namespace feltbake::meshing
