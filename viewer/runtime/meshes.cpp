#include "runtime/meshes.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

using Eigen::Vector2f;
using Eigen::Vector3f;

constexpr auto kHalfTurn = static_cast<float>(kPi);
constexpr float kFlatMm = 2000;
constexpr int kFanSteps = 4;

/// A grid whose columns run along u, and whose rows run down v.
template <class VertexAt>
void addGrid(Mesh& mesh, std::size_t columns, std::size_t rows, const VertexAt& vertexAt) {
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      const auto here = static_cast<std::uint32_t>(mesh.vertices.size());
      const auto below = static_cast<std::uint32_t>(here + columns);
      MeshVertex vertex = vertexAt(column, row);
      vertex.east = (vertex.east - vertex.normal * vertex.east.dot(vertex.normal))
                        .normalized();  // Gram-Schmidt
      mesh.vertices.push_back(vertex);
      mesh.reachMm = std::max(mesh.reachMm, vertex.positionMm.norm());
      if (row + 1 < rows && column + 1 < columns) {
        mesh.indices.insert(mesh.indices.end(),
                            {here, below, here + 1, here + 1, below, below + 1});
      }
    }
  }
}

/// A point of an outline to revolve about Y; both vectors are (outward, up).
struct ProfilePoint {
  Vector2f positionMm;
  Vector2f normal;
  float bendMm;
};

/// `profile` runs from top to bottom. The maps repeat a whole number of times around.
void revolve(Mesh& mesh, const std::vector<ProfilePoint>& profile, int segments,
             const Vector2f& mapMm) {
  std::vector<float> arcsMm = {0};
  for (std::size_t i = 1; i < profile.size(); ++i) {
    arcsMm.push_back(arcsMm.back() + (profile[i].positionMm - profile[i - 1].positionMm).norm());
  }
  const float repeats =
      std::max(1.0F, std::floor(2 * kHalfTurn * mesh.radiusMm / mapMm.x() + 0.01F));
  mesh.vertexMm = 2 * kHalfTurn * mesh.radiusMm / static_cast<float>(segments);
  addGrid(mesh, segments + 1, profile.size(), [&](std::size_t column, std::size_t row) {
    const auto share = [&](std::size_t step) {
      return static_cast<float>(step) / static_cast<float>(segments);
    };
    const float angle = 2 * kHalfTurn * share(column % segments);
    const Vector3f outward(-std::cos(angle), 0, std::sin(angle));
    const auto place = [&](const Vector2f& v) -> Vector3f {
      return outward * v.x() + Vector3f::UnitY() * v.y();
    };
    return MeshVertex{place(profile[row].positionMm),
                      place(profile[row].normal),
                      Vector3f::UnitY().cross(outward),
                      {share(column) * repeats, arcsMm[row] / mapMm.y()},
                      profile[row].bendMm};
  });
}

std::vector<ProfilePoint> sphereProfile(float radiusMm, int segments) {
  std::vector<ProfilePoint> profile;
  for (int i = 0; i <= segments; ++i) {
    const float angle = kHalfTurn * static_cast<float>(i) / static_cast<float>(segments);
    const Vector2f normal(i == segments ? 0 : std::sin(angle), std::cos(angle));
    profile.push_back({normal * radiusMm, normal, radiusMm});
  }
  return profile;
}

/// r = (|y| - h)² / 2p with h = 1 and p = 0.5, scaled by `sizeMm`. Normals fan round the tips and
/// the rim.
std::vector<ProfilePoint> topProfile(float sizeMm, int segments) {
  constexpr float kH = 1;
  constexpr float kP = 0.5F;
  std::vector<ProfilePoint> half;
  const auto fan = [&](const Vector2f& position, const Vector2f& from, const Vector2f& to,
                       int first) {
    for (int i = first; i < first + kFanSteps; ++i) {
      half.push_back({position * sizeMm, (from + (to - from) * i / kFanSteps).normalized(), 0.5F});
    }
  };
  fan({0, kH}, Vector2f::UnitY(), Vector2f::UnitX(), 0);
  const int steps = std::max(segments / 2, 1);
  for (int i = 0; i <= steps; ++i) {
    const float y = kH * (1 - static_cast<float>(i) / static_cast<float>(steps));
    const Vector2f position(square(y - kH) / (2 * kP), y);
    const Vector2f normal = Vector2f(1, (kH - y) / kP).normalized();
    half.push_back({position * sizeMm, normal, std::max(position.x() * sizeMm / normal.x(), 0.5F)});
  }
  fan({kH * kH / (2 * kP), 0}, Vector2f(half.back().normal), Vector2f::UnitX(), 1);
  std::vector<ProfilePoint> profile = half;
  for (auto point = half.rbegin() + 1; point != half.rend(); ++point) {
    const Vector2f mirror(1, -1);
    profile.push_back({point->positionMm.cwiseProduct(mirror), point->normal.cwiseProduct(mirror),
                       point->bendMm});
  }
  return profile;
}

/// A line of a box's face: where it lies on the flat part, and how far round the bevel past that.
struct BoxLine {
  float flatMm;
  float turnRad;
  float bendMm;
};

std::vector<BoxLine> boxLines(float halfFlatMm, int segments, float bevelMm) {
  const auto turnOf = [](int step) { return kHalfTurn / 4 * static_cast<float>(step) / kFanSteps; };
  std::vector<BoxLine> lines;
  for (int i = kFanSteps; i > 0; --i) lines.push_back({-halfFlatMm, -turnOf(i), bevelMm});
  for (int i = 0; i <= segments; ++i) {
    const float flatMm =
        halfFlatMm * (2 * static_cast<float>(i) / static_cast<float>(segments) - 1);
    // The bend eases off from the bevel, as the relief that shells.vert levels there must.
    const float fromBevelMm = halfFlatMm - std::abs(flatMm);
    lines.push_back({flatMm, 0, std::min(bevelMm * (1 + square(fromBevelMm)), kFlatMm)});
  }
  for (int i = 1; i <= kFanSteps; ++i) lines.push_back({halfFlatMm, turnOf(i), bevelMm});
  return lines;
}

/// A box with edges rounded to `bevelMm`. Each face has half of each bevel, and one whole map.
void addBox(Mesh& mesh, const Vector3f& halfMm, float bevelMm, const MeshSettings& settings,
            const Vector2f& mapMm) {
  const Vector3f flatMm = halfMm.array() - bevelMm;
  const Vector3f x = Vector3f::UnitX();
  const Vector3f y = Vector3f::UnitY();
  const Vector3f z = Vector3f::UnitZ();
  const std::array<std::pair<Vector3f, Vector3f>, 6> faces = {
      {{z, x}, {x, -z}, {-z, -x}, {-x, z}, {y, x}, {-y, x}}};
  mesh.vertexMm =
      2 * mesh.radiusMm / static_cast<float>(std::min(settings.segmentsU, settings.segmentsV));
  for (const auto& face : faces) {
    const Vector3f out = face.first;
    const Vector3f east = face.second;
    const Vector3f south = east.cross(out);
    const auto linesAlong = [&](const Vector3f& axis, int segments) {
      const float halfFlatMm = axis.cwiseAbs().dot(flatMm);
      return boxLines(halfFlatMm, halfFlatMm > 0 ? segments : 1, bevelMm);
    };
    const std::vector<BoxLine> columns = linesAlong(east, settings.segmentsU);
    const std::vector<BoxLine> rows = linesAlong(south, settings.segmentsV);
    addGrid(mesh, columns.size(), rows.size(), [&](std::size_t column, std::size_t row) {
      const BoxLine& u = columns[column];
      const BoxLine& v = rows[row];
      const Vector3f normal =
          (out + east * std::tan(u.turnRad) + south * std::tan(v.turnRad)).normalized();
      const Vector2f arcMm(u.flatMm + u.turnRad * bevelMm, v.flatMm + v.turnRad * bevelMm);
      return MeshVertex{
          out.cwiseProduct(flatMm) + east * u.flatMm + south * v.flatMm + normal * bevelMm, normal,
          east, arcMm.cwiseQuotient(mapMm).array() + 0.5F, std::min(u.bendMm, v.bendMm)};
    });
  }
}

}  // namespace

Mesh buildMesh(const MeshSettings& settings, const Material& material) {
  const Vector2f mapMm(material.mapSizeMm.data());
  Mesh mesh;
  mesh.radiusMm = settings.shape == MeshShape::sphere ? material.radiusMm : mapMm.x() / 2;
  const int around = std::max(settings.segmentsU, 3);
  // Wide enough that the nap does not fan out thinly over it.
  const float bevelMm = std::min(std::max(1.5F, 0.7F * material.napHeightMm), mapMm.y() / 4);
  if (settings.shape == MeshShape::sphere) {
    revolve(mesh, sphereProfile(mesh.radiusMm, std::max(settings.segmentsV, 2)), around, mapMm);
  } else if (settings.shape == MeshShape::top) {
    revolve(mesh, topProfile(mesh.radiusMm, settings.segmentsV), around, mapMm);
  } else if (settings.shape == MeshShape::cube) {
    addBox(mesh, Vector3f::Constant(mesh.radiusMm), bevelMm, settings, mapMm);
  } else {
    // A slab with a rolled edge, so that the nap has no open side.
    addBox(mesh, {mapMm.x() / 2, mapMm.y() / 2, bevelMm}, bevelMm, settings, mapMm);
    // Its face lies in z = 0, where the swatch's fibres grew.
    for (MeshVertex& vertex : mesh.vertices) vertex.positionMm.z() -= bevelMm;
    mesh.reachMm += bevelMm;
  }
  return mesh;
}

}  // namespace feltbake
