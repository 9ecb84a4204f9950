// Builds the built-in meshes: a sphere and a spinning top as surfaces of revolution, and a cube and
// a thin plate as rounded boxes. `mapMm` is the size of the felt that one repeat of the maps
// covers, and `east` is the tangent along u.
#include "runtime/meshes.hpp"

#include "base/portable_math.hpp"
#include "base/vector.hpp"

namespace feltbake {
namespace {

constexpr auto kPiF = static_cast<float>(kPi);
/// The radius of curvature that stands for a flat surface.
constexpr float kFlatCurvatureRadiusMm = 2000;
/// The number of steps in which normals rotate around a sharp edge, or around half of a bevel.
constexpr int kFanSteps = 4;

/// Appends a grid of `vertexAt(column, row)`. Columns advance along u, and rows along v.
template <class VertexAt>
void addGrid(Mesh& mesh, std::size_t columns, std::size_t rows, const VertexAt& vertexAt) {
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      const auto here = static_cast<std::uint32_t>(mesh.vertices.size());
      const auto below = static_cast<std::uint32_t>(here + columns);
      MeshVertex vertex = vertexAt(column, row);
      // A Gram-Schmidt step makes the tangent perpendicular to the normal.
      vertex.east = (vertex.east - vertex.normal * vertex.east.dot(vertex.normal)).normalized();
      mesh.vertices.push_back(vertex);
      mesh.boundingRadiusMm = std::max(mesh.boundingRadiusMm, vertex.positionMm.norm());
      if (row + 1 < rows && column + 1 < columns) {
        mesh.indices.insert(mesh.indices.end(),
                            {here, below, here + 1, here + 1, below, below + 1});
      }
    }
  }
}

/// A point on the profile of a surface of revolution about Y. Both vectors are (outward, up).
struct ProfilePoint {
  Vector2f positionMm;
  Vector2f normal;
  float curvatureRadiusMm;
};

/// Appends the surface of revolution of `profile`, which runs from top to bottom. The maps repeat a
/// whole number of times around the axis.
void revolve(Mesh& mesh, const std::vector<ProfilePoint>& profile, int segments,
             const Vector2f& mapMm) {
  std::vector<float> arcLengthsMm = {0};
  for (std::size_t i = 1; i < profile.size(); ++i) {
    arcLengthsMm.push_back(arcLengthsMm.back() +
                           (profile[i].positionMm - profile[i - 1].positionMm).norm());
  }
  // The 0.01 keeps a rounding error from dropping the last whole repeat.
  const float repeats = std::max(1.0F, std::floor(2 * kPiF * mesh.radiusMm / mapMm.x() + 0.01F));
  mesh.vertexSpacingMm = 2 * kPiF * mesh.radiusMm / static_cast<float>(segments);
  addGrid(mesh, segments + 1, profile.size(), [&](std::size_t column, std::size_t row) {
    const auto fractionAt = [&](std::size_t step) {
      return static_cast<float>(step) / static_cast<float>(segments);
    };
    const float angle = 2 * kPiF * fractionAt(column % segments);
    const Vector3f outward(-std::cos(angle), 0, std::sin(angle));
    const auto toObjectSpace = [&](const Vector2f& v) -> Vector3f {
      return outward * v.x() + Vector3f::UnitY() * v.y();
    };
    return MeshVertex{toObjectSpace(profile[row].positionMm),
                      toObjectSpace(profile[row].normal),
                      Vector3f::UnitY().cross(outward),
                      {fractionAt(column) * repeats, arcLengthsMm[row] / mapMm.y()},
                      profile[row].curvatureRadiusMm};
  });
}

std::vector<ProfilePoint> sphereProfile(float radiusMm, int segments) {
  std::vector<ProfilePoint> profile;
  for (int i = 0; i <= segments; ++i) {
    const float angle = kPiF * static_cast<float>(i) / static_cast<float>(segments);
    const Vector2f normal(i == segments ? 0 : std::sin(angle), std::cos(angle));
    profile.push_back({normal * radiusMm, normal, radiusMm});
  }
  return profile;
}

/// Returns the profile of the spinning top, which is the parabola r = (|y| - h)² / 2p scaled by
/// `sizeMm`. The normals fan around the two tips and the rim.
std::vector<ProfilePoint> topProfile(float sizeMm, int segments) {
  constexpr float kHalfHeight = 1;
  constexpr float kParabolaP = 0.5F;
  constexpr float kMinCurvatureRadiusMm = 0.5F;  // The tips and the rim are given this radius.
  std::vector<ProfilePoint> upperHalf;
  // Adds kFanSteps points at one position, with normals that blend between two directions. A
  // `first` of 0 includes `from`, and a `first` of 1 includes `to` instead.
  const auto addNormalFan = [&](const Vector2f& position, const Vector2f& from, const Vector2f& to,
                                int first) {
    for (int i = first; i < first + kFanSteps; ++i) {
      upperHalf.push_back({position * sizeMm, (from + (to - from) * i / kFanSteps).normalized(),
                           kMinCurvatureRadiusMm});
    }
  };
  addNormalFan({0, kHalfHeight}, Vector2f::UnitY(), Vector2f::UnitX(), /*first=*/0);
  const int steps = std::max(segments / 2, 1);
  for (int i = 0; i <= steps; ++i) {
    const float y = kHalfHeight * (1 - static_cast<float>(i) / static_cast<float>(steps));
    const Vector2f position(square(y - kHalfHeight) / (2 * kParabolaP), y);
    const Vector2f normal = Vector2f(1, (kHalfHeight - y) / kParabolaP).normalized();
    upperHalf.push_back({position * sizeMm, normal,
                         std::max(position.x() * sizeMm / normal.x(), kMinCurvatureRadiusMm)});
  }
  addNormalFan({kHalfHeight * kHalfHeight / (2 * kParabolaP), 0}, Vector2f(upperHalf.back().normal),
               Vector2f::UnitX(), /*first=*/1);
  std::vector<ProfilePoint> profile = upperHalf;
  for (auto point = upperHalf.rbegin() + 1; point != upperHalf.rend(); ++point) {
    const Vector2f mirror(1, -1);
    profile.push_back({point->positionMm.cwiseProduct(mirror), point->normal.cwiseProduct(mirror),
                       point->curvatureRadiusMm});
  }
  return profile;
}

/// A row or a column of the grid on one face of a rounded box.
struct BoxGridLine {
  float flatMm;         ///< The position on the flat part, from the face's centre.
  float bevelAngleRad;  ///< The angle around the bevel, beyond the edge of the flat part.
  float curvatureRadiusMm;
};

std::vector<BoxGridLine> boxGridLines(float halfFlatMm, int segments, float bevelMm) {
  const auto bevelAngleAt = [](int step) {
    return kPiF / 4 * static_cast<float>(step) / kFanSteps;
  };
  std::vector<BoxGridLine> lines;
  for (int i = kFanSteps; i > 0; --i) lines.push_back({-halfFlatMm, -bevelAngleAt(i), bevelMm});
  for (int i = 0; i <= segments; ++i) {
    const float flatMm =
        halfFlatMm * (2 * static_cast<float>(i) / static_cast<float>(segments) - 1);
    // The radius of curvature grows smoothly away from the bevel. shells.vert flattens the relief
    // where the curvature is high, so a jump in the radius would show as a step.
    const float fromBevelMm = halfFlatMm - std::abs(flatMm);
    lines.push_back(
        {flatMm, 0, std::min(bevelMm * (1 + square(fromBevelMm)), kFlatCurvatureRadiusMm)});
  }
  for (int i = 1; i <= kFanSteps; ++i) lines.push_back({halfFlatMm, bevelAngleAt(i), bevelMm});
  return lines;
}

/// Appends a box whose edges are rounded with a radius of `bevelMm`. Each face includes half of
/// each adjacent bevel, and shows one whole map.
void addBox(Mesh& mesh, const Vector3f& halfSizeMm, float bevelMm, const MeshSettings& settings,
            const Vector2f& mapMm) {
  // These are the half-sizes of the box without its bevels.
  const Vector3f flatMm = halfSizeMm.array() - bevelMm;
  const Vector3f x = Vector3f::UnitX();
  const Vector3f y = Vector3f::UnitY();
  const Vector3f z = Vector3f::UnitZ();
  // Each face is given by its normal and its tangent.
  const std::array<std::pair<Vector3f, Vector3f>, 6> faces = {
      {{z, x}, {x, -z}, {-z, -x}, {-x, z}, {y, x}, {-y, x}}};
  mesh.vertexSpacingMm =
      2 * mesh.radiusMm / static_cast<float>(std::min(settings.segmentsU, settings.segmentsV));
  for (const auto& face : faces) {
    const Vector3f faceNormal = face.first;
    const Vector3f east = face.second;
    // This is the tangent along v.
    const Vector3f south = east.cross(faceNormal);
    const auto linesAlong = [&](const Vector3f& axis, int segments) {
      const float halfFlatMm = axis.cwiseAbs().dot(flatMm);
      return boxGridLines(halfFlatMm, halfFlatMm > 0 ? segments : 1, bevelMm);
    };
    const std::vector<BoxGridLine> columns = linesAlong(east, settings.segmentsU);
    const std::vector<BoxGridLine> rows = linesAlong(south, settings.segmentsV);
    addGrid(mesh, columns.size(), rows.size(), [&](std::size_t column, std::size_t row) {
      const BoxGridLine& u = columns[column];
      const BoxGridLine& v = rows[row];
      const Vector3f normal =
          (faceNormal + east * std::tan(u.bevelAngleRad) + south * std::tan(v.bevelAngleRad))
              .normalized();
      const Vector2f arcMm(u.flatMm + u.bevelAngleRad * bevelMm,
                           v.flatMm + v.bevelAngleRad * bevelMm);
      return MeshVertex{
          faceNormal.cwiseProduct(flatMm) + east * u.flatMm + south * v.flatMm + normal * bevelMm,
          normal, east, arcMm.cwiseQuotient(mapMm).array() + 0.5F,
          std::min(u.curvatureRadiusMm, v.curvatureRadiusMm)};
    });
  }
}

}  // namespace

Mesh buildMesh(const MeshSettings& settings, const Material& material) {
  const Vector2f mapMm(material.mapSizeMm.data());
  Mesh mesh;
  mesh.radiusMm = settings.shape == MeshShape::sphere ? material.radiusMm : mapMm.x() / 2;
  const int segmentsAround = std::max(settings.segmentsU, 3);
  // The bevel is wide enough that the nap does not thin out visibly as it fans around it.
  constexpr float kMinBevelMm = 1.5F;
  constexpr float kBevelPerNapHeight = 0.7F;
  const float bevelMm =
      std::min(std::max(kMinBevelMm, kBevelPerNapHeight * material.napHeightMm), mapMm.y() / 4);
  if (settings.shape == MeshShape::sphere) {
    revolve(mesh, sphereProfile(mesh.radiusMm, std::max(settings.segmentsV, 2)), segmentsAround,
            mapMm);
  } else if (settings.shape == MeshShape::top) {
    revolve(mesh, topProfile(mesh.radiusMm, settings.segmentsV), segmentsAround, mapMm);
  } else if (settings.shape == MeshShape::cube) {
    addBox(mesh, Vector3f::Constant(mesh.radiusMm), bevelMm, settings, mapMm);
  } else {
    // The plane is a thin plate with a rounded edge, so that the shells are closed.
    addBox(mesh, {mapMm.x() / 2, mapMm.y() / 2, bevelMm}, bevelMm, settings, mapMm);
    // The front face is moved to z = 0, where the swatch's fibres grew.
    for (MeshVertex& vertex : mesh.vertices) vertex.positionMm.z() -= bevelMm;
    mesh.boundingRadiusMm += bevelMm;
  }
  return mesh;
}

}  // namespace feltbake
