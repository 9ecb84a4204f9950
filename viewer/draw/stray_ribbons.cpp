#include "draw/stray_ribbons.hpp"

#include <map>

#include "shading/root_normals.hpp"

namespace feltbake {
namespace {

using Eigen::Vector3f;

constexpr int kCellsAcross = 28;
/// Where strays.vert has faded fuzz out: the cosine between its root's normal and the eye.
constexpr float kFuzzFaded = 0.36F;

Vector3f pointOf(const Strand& strand, std::size_t index) {
  return Vector3f(strand.pointsMm[index].data());
}

float angleBetween(const Vector3f& a, const Vector3f& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b));
}

void addRibbon(const Strand& strand, const Vector3f& root, std::vector<float>& vertices,
               std::vector<GLuint>& indices) {
  constexpr std::size_t kFloats = 15;
  const std::size_t last = strand.pointsMm.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    const Vector3f point = pointOf(strand, i);
    const Vector3f tangent =
        (pointOf(strand, std::min(i + 1, last)) - pointOf(strand, i > 0 ? i - 1 : 0)).normalized();
    // The root fades into the nap, which is drawn first and so cannot cover it.
    const float widthMm = strand.widthMm * (i == 0 ? 0.15F : i == last ? 0.35F : 1);
    const auto first = static_cast<GLuint>(vertices.size() / kFloats);
    for (const float side : {-1.0F, 1.0F}) {
      for (const Vector3f& v : {point, tangent, root})
        vertices.insert(vertices.end(), v.begin(), v.end());
      vertices.insert(vertices.end(),
                      {side, widthMm, strand.kind == StrandKind::fuzz ? 1.0F : 0.0F});
      vertices.insert(vertices.end(), strand.color.begin(), strand.color.end());
    }
    if (i < last)
      indices.insert(indices.end(), {first, first + 1, first + 2, first + 2, first + 1, first + 3});
  }
}

}  // namespace

StrayRibbons::StrayRibbons(const std::vector<Strand>& strands, const Surface& surface)
    : radiusMm_(static_cast<float>(surface.facts.sizeMm / 2)) {
  const std::vector<Vector3f> normals = rootNormals(strands, surface);
  std::map<std::tuple<bool, int, int>, std::vector<const Strand*>> cells;
  for (const Strand& strand : strands) {
    const Vector3f root = pointOf(strand, 0);
    const Uv uv = uvOf(Mapping::octahedral, {root.x(), root.y(), root.z() + 1e-9});
    cells[{strand.kind == StrandKind::fuzz, static_cast<int>(uv[1] * kCellsAcross),
           static_cast<int>(uv[0] * kCellsAcross)}]
        .push_back(&strand);
  }
  std::vector<float> vertices;
  std::vector<GLuint> indices;
  for (const auto& [cell, members] : cells) {
    Group group{indices.size(), 0, Vector3f::Zero(), 0, 0, std::get<0>(cell)};
    for (const Strand* strand : members) group.axis += pointOf(*strand, 0);
    group.axis.normalize();
    for (const Strand* strand : members) {
      addRibbon(*strand, normals[strand - strands.data()], vertices, indices);
      group.rootsRad = std::max(group.rootsRad, angleBetween(group.axis, pointOf(*strand, 0)));
      for (std::size_t i = 0; i < strand->pointsMm.size(); ++i) {
        const Vector3f point = pointOf(*strand, i);
        const float dipRad = std::acos(std::min(radiusMm_ / point.norm(), 1.0F));
        group.peekRad = std::max(group.peekRad, angleBetween(group.axis, point) + dipRad);
        reachMm_ = std::max(reachMm_, point.norm());
        if (point.norm() > fuzzReachMm()) outliersMm_.push_back(point);
      }
    }
    group.indexCount = indices.size() - group.firstIndex;
    groups_.push_back(group);
  }
  mesh_ = GlMesh(vertices, {3, 3, 3, 3, 3}, indices);
}

void StrayRibbons::draw(const Vector3f& eyeMm) const {
  const float nearness = std::min(radiusMm_ / eyeMm.norm(), 1.0F);
  const float outlineRad = std::acos(nearness);
  const float fadedRad =
      std::acos(kFuzzFaded) - std::asin(nearness * std::sqrt(1 - kFuzzFaded * kFuzzFaded));
  std::size_t first = 0;
  std::size_t count = 0;
  for (const Group& group : groups_) {
    const float angle = angleBetween(group.axis, eyeMm);
    if (angle - group.peekRad > outlineRad || (group.isFuzz && angle + group.rootsRad < fadedRad))
      continue;
    if (group.firstIndex != first + count) {
      mesh_.drawRange(first, count);
      first = group.firstIndex;
      count = 0;
    }
    count += group.indexCount;
  }
  mesh_.drawRange(first, count);
}

}  // namespace feltbake
