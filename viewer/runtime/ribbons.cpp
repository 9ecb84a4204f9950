#include "runtime/ribbons.hpp"

#include <map>

#include "base/portable_math.hpp"
#include "base/random.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

using Eigen::Vector3f;

constexpr int kCellsAcross = 26;
/// Fibres that stand higher than this show from well behind the outline, so they are grouped apart.
constexpr float kTallMm = 1;

/// The attributes of shaders/loft.glsl.
struct LoftVertex {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 4> tangent, normal;
  std::array<std::uint8_t, 4> color;
  std::array<std::int8_t, 4> opening;
  std::array<std::uint8_t, 4> fibre;
};

/// And of strays.vert.
struct StrayVertex {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 4> tangent, normal;
  std::array<float, 3> ribbon, albedo;
};

/// What follows either of them under a live finish: aLive in live_fibre.glsl.
using LiveVertex = std::array<std::uint16_t, 4>;
constexpr GLuint kLiveLocation = 6;

LiveVertex liveVertexOf(const FibrePlace& place) {
  const auto word = [](float share) { return static_cast<std::uint16_t>(0xffff * clamp01(share)); };
  return {word(place.uv[0]), word(place.uv[1]), word(place.heightMm / (255 * kLoftHeightStepMm)),
          word(static_cast<float>(place.lintRank) / kNeverLint)};
}

struct Fibre {
  std::span<const LoftPoint> points;
  std::span<const FibrePlace> places;
  std::size_t index;
};

Vector3f placeOf(const LoftPoint& point) {
  return Vector3f(point.positionMm.data());
}

/// The first and last vertex are repeated, so the triangles that join one fibre to the next have no
/// area.
void addRibbon(const Fibre& fibre, std::size_t fibres, bool isStray, Bytes& vertices) {
  Random random(0, 0, fibre.index);
  const auto gloss = static_cast<std::uint8_t>(random.bits());
  const auto rank = static_cast<std::uint8_t>(255 * fibre.index / fibres);
  const std::size_t last = fibre.points.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    const LoftPoint& p = fibre.points[i];
    const Vector3f along =
        placeOf(fibre.points[std::min(i + 1, last)]) - placeOf(fibre.points[i > 0 ? i - 1 : 0]);
    const Eigen::Matrix<std::int8_t, 3, 1> t = (127 * along.normalized()).cast<std::int8_t>();
    LoftVertex vertex{
        p.positionMm,
        {t.x(), t.y(), t.z(), 0},
        {p.normal[0], p.normal[1], p.normal[2], static_cast<std::int8_t>(i % 2 * 127)},
        {p.color[0], p.color[1], p.color[2], p.sky},
        {p.opening[0], p.opening[1], p.opening[2], static_cast<std::int8_t>(random.bits() % 128)},
        {p.height, p.width, gloss, rank}};
    const float widthMm = static_cast<float>(p.width) * kLoftWidthStepMm *
                          (i == 0      ? kStrayRootWidth
                           : i == last ? kStrayTipWidth
                                       : 1);
    StrayVertex stray{
        p.positionMm, vertex.tangent, vertex.normal, {0, widthMm, p.height > 0 ? 1.0F : 0}, {}};
    for (int c = 0; c < 3; ++c) stray.albedo[c] = square(static_cast<float>(p.color[c]) / 255);
    for (int corner = i == 0 ? -1 : 0; corner < (i == last ? 3 : 2); ++corner) {
      vertex.tangent[3] = corner > 0 ? 127 : -127;
      stray.ribbon[0] = corner > 0 ? 1 : -1;
      isStray ? appendValue(vertices, stray) : appendValue(vertices, vertex);
      if (!fibre.places.empty()) appendValue(vertices, liveVertexOf(fibre.places[i]));
    }
  }
}

}  // namespace

Ribbons::Ribbons(const Loft& loft, bool areStrays, std::span<const FibrePlace> places,
                 float clearMm) {
  std::map<std::tuple<bool, int, int>, std::vector<Fibre>> cells;
  std::size_t first = 0;
  for (std::size_t index = 0; index < loft.pointCounts.size(); ++index) {
    const std::span points(&loft.points[first], loft.pointCounts[index]);
    const std::span own = places.empty() ? places : places.subspan(first, points.size());
    first += points.size();
    const Vector3f middle = placeOf(points[points.size() / 2]);
    const Uv uv = uvOf(Mapping::octahedral, {middle.x(), middle.y(), middle.z() + 1e-9});
    const bool isTall = std::any_of(points.begin(), points.end(), [](const LoftPoint& p) {
      return static_cast<float>(p.height) * kLoftHeightStepMm > kTallMm;
    });
    cells[{isTall, static_cast<int>(uv[1] * kCellsAcross), static_cast<int>(uv[0] * kCellsAcross)}]
        .push_back({points, own, index});
  }
  const std::size_t stride = (areStrays ? sizeof(StrayVertex) : sizeof(LoftVertex)) +
                             (places.empty() ? 0 : sizeof(LiveVertex));
  Bytes vertices;
  vertices.reserve(2 * stride * (loft.points.size() + loft.pointCounts.size()));
  for (const auto& [cell, fibres] : cells) {
    Group& group = groups_.emplace_back(Group{vertices.size() / stride, {}});
    for (const Fibre& fibre : fibres) group.axis += placeOf(fibre.points[fibre.points.size() / 2]);
    group.axis.normalize();
    group.isTall = std::get<0>(cell);
    float leastCosine = 1;
    for (const Fibre& fibre : fibres) {
      addRibbon(fibre, loft.pointCounts.size(), areStrays, vertices);
      group.ends.push_back(
          static_cast<std::uint32_t>(vertices.size() / stride - group.firstVertex));
      // The loft is short enough to be judged by its middle.
      for (const LoftPoint& point : fibre.points) {
        group.topMm = std::max(group.topMm, placeOf(point).norm());
        if (areStrays && placeOf(point).norm() > clearMm) tipsMm_.push_back(placeOf(point));
        if (areStrays || &point == &fibre.points[fibre.points.size() / 2])
          leastCosine = std::min(leastCosine, placeOf(point).normalized().dot(group.axis));
      }
    }
    group.spreadRad = std::acos(std::clamp(leastCosine, -1.0F, 1.0F));
    reachMm_ = std::max(reachMm_, group.topMm);
  }
  std::vector<GlMesh::Attribute> attributes = {{3, GL_FLOAT}, {4, GL_BYTE}, {4, GL_BYTE}};
  if (areStrays) attributes.insert(attributes.end(), 2, {3, GL_FLOAT});
  if (!areStrays)
    attributes.insert(attributes.end(),
                      {{4, GL_UNSIGNED_BYTE}, {4, GL_BYTE}, {4, GL_UNSIGNED_BYTE}});
  if (!places.empty()) attributes.push_back({4, GL_UNSIGNED_SHORT, kLiveLocation});
  mesh_ = GlMesh(vertices, attributes, {});
}

void Ribbons::draw(float share, const std::function<bool(const Group&)>& isWanted) const {
  std::size_t first = 0;
  std::size_t count = 0;
  for (const Group& group : groups_) {
    if (!isWanted(group)) continue;
    if (group.firstVertex != first + count) {
      mesh_.drawStrip(first, count);
      first = group.firstVertex;
      count = 0;
    }
    // A group holds more or fewer than its share of the first fibres, and the shader fades the
    // rest.
    const auto fibres =
        static_cast<std::size_t>((1.25F * share + 0.05F) * static_cast<float>(group.ends.size()));
    count += group.ends[std::min(fibres, group.ends.size() - 1)];
  }
  mesh_.drawStrip(first, count);
}

}  // namespace feltbake
