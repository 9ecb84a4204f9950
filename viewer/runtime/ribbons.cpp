// Builds and draws ribbons, which are camera-facing strips that each show one fibre. The same code
// serves the loft and the strays, and a Loft holds the polylines of either. Values that are stored
// in bytes are scaled by 255, or by 127 if they are signed.
#include "runtime/ribbons.hpp"

#include <map>

#include "base/portable_math.hpp"
#include "base/random.hpp"
#include "shading/detail_levels.hpp"
#include "shading/stray_kind.hpp"

namespace feltbake {
namespace {

/// Fibres are grouped by the cells of an octahedral grid of directions, with this many cells per
/// side.
constexpr int kGridSide = 26;
/// A fibre that is taller than this is visible from well behind a ball's outline. Such fibres get
/// groups of their own, so that the short ones can be culled sooner. A stray's height is only a
/// tag: fuzz is stored with the maximum height, so the "tall" strays are the fuzz.
constexpr float kTallFibreMm = 1;

/// The vertex attributes of shaders/loft.glsl.
struct LoftVertex {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 4> tangent;  ///< xyz: the fibre's direction. w: the ribbon's side, ±1.
  std::array<std::int8_t, 4> normal;   ///< xyz: the felt's normal. w: 1 at odd points, else 0.
  std::array<std::uint8_t, 4> color;   ///< rgb: the colour's square root. a: the sky visibility.
  std::array<std::int8_t, 4> opening;  ///< xyz: the direction of open sky. w: a random number.
  /// The point's height and width, a random number for the fibre, and the fibre's rank, which is
  /// its index as a fraction of all fibres. The height is in steps of kLoftHeightStepMm, and the
  /// width in steps of kLoftWidthStepMm.
  std::array<std::uint8_t, 4> fibre;
};

/// The vertex attributes of shaders/strays.vert.
struct StrayVertex {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 4> tangent, normal;
  /// x: the side, ±1. y: the width in millimetres. z: 1 for fuzz, -1 for a stray that crosses the
  /// seam, and otherwise 0.
  std::array<float, 3> ribbon;
  std::array<float, 3> albedo;
};

/// The attribute that is appended to either kind of vertex when the finish is live: the UV, the
/// height and the lint rank. Fibres with lower lint ranks are the first to turn into dark lint. It
/// is aLive in shaders/live_fibre.glsl.
using LiveVertex = std::array<std::uint16_t, 4>;
constexpr GLuint kLiveLocation = 6;

LiveVertex liveVertexOf(const LiveFibrePoint& point) {
  const auto toUnorm16 = [](float fraction) {
    return static_cast<std::uint16_t>(0xffff * clamp01(fraction));
  };
  // kNeverLint is the highest lint rank.
  return {toUnorm16(point.uv[0]), toUnorm16(point.uv[1]),
          toUnorm16(point.heightMm / (255 * kLoftHeightStepMm)),
          toUnorm16(static_cast<float>(point.lintRank) / kNeverLint)};
}

struct Fibre {
  std::span<const LoftPoint> points;
  std::span<const LiveFibrePoint> livePoints;
  std::size_t index;
};

Vector3f positionOf(const LoftPoint& point) {
  return Vector3f(point.positionMm.data());
}

/// Appends the vertices of one fibre, two for each point. The first and last vertices are repeated,
/// so that the triangles that join one fibre to the next are degenerate.
void addRibbon(const Fibre& fibre, std::size_t fibreCount, bool isStray, Bytes& vertices) {
  Random random(/*seed=*/0, /*stream=*/0, fibre.index);
  const auto fibreRandom = static_cast<std::uint8_t>(random.bits());
  const auto rank = static_cast<std::uint8_t>(255 * fibre.index / fibreCount);
  const std::size_t last = fibre.points.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    const LoftPoint& p = fibre.points[i];
    const Vector3f tangent = positionOf(fibre.points[std::min(i + 1, last)]) -
                             positionOf(fibre.points[i > 0 ? i - 1 : 0]);
    const Eigen::Matrix<std::int8_t, 3, 1> t = (127 * tangent.normalized()).cast<std::int8_t>();
    LoftVertex vertex{
        p.positionMm,
        {t.x(), t.y(), t.z(), 0},
        {p.normal[0], p.normal[1], p.normal[2], static_cast<std::int8_t>(i % 2 * 127)},
        {p.color[0], p.color[1], p.color[2], p.sky},
        {p.opening[0], p.opening[1], p.opening[2], static_cast<std::int8_t>(random.bits() % 128)},
        {p.height, p.width, fibreRandom, rank}};
    // A stray's width is scaled by a factor at its root and at its tip.
    const float widthMm = static_cast<float>(p.width) * kLoftWidthStepMm *
                          (i == 0      ? kStrayRootWidth
                           : i == last ? kStrayTipWidth
                                       : 1);
    StrayVertex stray{
        p.positionMm, vertex.tangent, vertex.normal, {0, widthMm, strayKindAttribute(p)}, {}};
    for (int c = 0; c < 3; ++c) stray.albedo[c] = square(static_cast<float>(p.color[c]) / 255);
    // Corners 0 and 1 are the ribbon's two sides. Corners -1 and 2 are the repeated vertices.
    for (int corner = i == 0 ? -1 : 0; corner < (i == last ? 3 : 2); ++corner) {
      vertex.tangent[3] = corner > 0 ? 127 : -127;
      stray.ribbon[0] = corner > 0 ? 1 : -1;
      isStray ? appendValue(vertices, stray) : appendValue(vertices, vertex);
      if (!fibre.livePoints.empty()) appendValue(vertices, liveVertexOf(fibre.livePoints[i]));
    }
  }
}

}  // namespace

Ribbons::Ribbons(const Loft& loft, bool areStrays, std::span<const LiveFibrePoint> livePoints,
                 float outlierRadiusMm) {
  // The key is (whether the fibres are tall, the grid row, the grid column).
  std::map<std::tuple<bool, int, int>, std::vector<Fibre>> cells;
  std::size_t first = 0;
  for (std::size_t index = 0; index < loft.pointCounts.size(); ++index) {
    const std::span points(&loft.points[first], loft.pointCounts[index]);
    const std::span fibreLivePoints =
        livePoints.empty() ? livePoints : livePoints.subspan(first, points.size());
    first += points.size();
    const Vector3f middle = positionOf(points[points.size() / 2]);
    // The tiny offset gives a direction even to a point at the origin.
    const Uv uv = uvOf(Mapping::octahedral, {middle.x(), middle.y(), middle.z() + 1e-9});
    const bool isTall = std::any_of(points.begin(), points.end(), [](const LoftPoint& p) {
      return static_cast<float>(p.height) * kLoftHeightStepMm > kTallFibreMm;
    });
    cells[{isTall, static_cast<int>(uv[1] * kGridSide), static_cast<int>(uv[0] * kGridSide)}]
        .push_back({points, fibreLivePoints, index});
  }
  const std::size_t stride = (areStrays ? sizeof(StrayVertex) : sizeof(LoftVertex)) +
                             (livePoints.empty() ? 0 : sizeof(LiveVertex));
  Bytes vertices;
  vertices.reserve(2 * stride * (loft.points.size() + loft.pointCounts.size()));
  for (const auto& [cell, fibres] : cells) {
    Group& group = groups_.emplace_back(Group{vertices.size() / stride, {}});
    for (const Fibre& fibre : fibres)
      group.axis += positionOf(fibre.points[fibre.points.size() / 2]);
    group.axis.normalize();
    group.isTall = std::get<0>(cell);
    float minCosine = 1;
    for (const Fibre& fibre : fibres) {
      addRibbon(fibre, loft.pointCounts.size(), areStrays, vertices);
      group.fibreEnds.push_back(
          static_cast<std::uint32_t>(vertices.size() / stride - group.firstVertex));
      // A fibre of the loft is short, so only its middle point needs to be inside the cone.
      for (const LoftPoint& point : fibre.points) {
        group.maxDistanceMm = std::max(group.maxDistanceMm, positionOf(point).norm());
        if (areStrays && positionOf(point).norm() > outlierRadiusMm)
          outlyingPointsMm_.push_back(positionOf(point));
        if (areStrays || &point == &fibre.points[fibre.points.size() / 2])
          minCosine = std::min(minCosine, positionOf(point).normalized().dot(group.axis));
      }
    }
    group.spreadRad = std::acos(std::clamp(minCosine, -1.0F, 1.0F));
    boundingRadiusMm_ = std::max(boundingRadiusMm_, group.maxDistanceMm);
  }
  std::vector<GlMesh::Attribute> attributes = {{3, GL_FLOAT}, {4, GL_BYTE}, {4, GL_BYTE}};
  if (areStrays) attributes.insert(attributes.end(), 2, {3, GL_FLOAT});
  if (!areStrays)
    attributes.insert(attributes.end(),
                      {{4, GL_UNSIGNED_BYTE}, {4, GL_BYTE}, {4, GL_UNSIGNED_BYTE}});
  if (!livePoints.empty()) attributes.push_back({4, GL_UNSIGNED_SHORT, kLiveLocation});
  mesh_ = GlMesh(vertices, attributes, {});
}

void Ribbons::draw(float fraction, const std::function<bool(const Group&)>& isVisible) const {
  std::size_t first = 0;
  // Consecutive visible groups are merged into one draw call.
  std::size_t count = 0;
  for (const Group& group : groups_) {
    if (!isVisible(group)) continue;
    if (group.firstVertex != first + count) {
      mesh_.drawStrip(first, count);
      first = group.firstVertex;
      count = 0;
    }
    // The shader fades fibres by their rank in the whole file. A group may hold more than its
    // proportion of the low ranks, so a margin of extra fibres is submitted.
    const float paddedFraction = 1.25F * fraction + 0.05F;
    const auto fibres =
        static_cast<std::size_t>(paddedFraction * static_cast<float>(group.fibreEnds.size()));
    count += group.fibreEnds[std::min(fibres, group.fibreEnds.size() - 1)];
  }
  mesh_.drawStrip(first, count);
}

}  // namespace feltbake
