// A model on its way to a DrawMesh, and the steps that take it there, in their order.
#pragma once

#include <optional>
#include <span>

#include "surface/mesh/draw_mesh.hpp"
#include "surface/mesh/model.hpp"

namespace feltbake::meshing {

struct WorkVertex {
  Vector3f positionMm = Vector3f::Zero();
  Vector3f normal = Vector3f::Zero();
  Vector2f uv = Vector2f::Zero();  ///< in the maps
  float handedness = 1;
  Vector2f modelUv = Vector2f::Zero();
  Vector2f imageUv = Vector2f::Zero();
  Vector3f color = Vector3f::Zero();
  std::uint32_t body = 0;
};

/// Half way, it has the same bytes whichever comes first.
WorkVertex between(const WorkVertex& a, const WorkVertex& b, float share);

struct WorkMesh {
  std::vector<WorkVertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> materialOf;

  [[nodiscard]] std::array<Vector3f, 3> positionsOf(std::size_t triangle) const {
    return cornersOf(vertices, triangles[triangle], &WorkVertex::positionMm);
  }
  [[nodiscard]] Vector3f normalOf(std::size_t triangle) const {
    return unitOr(areaVector(positionsOf(triangle)), {0, 0, 1});
  }
  [[nodiscard]] std::uint32_t vertexAt(std::uint32_t corner) const {
    return triangles[corner / 3][corner % 3];
  }
  [[nodiscard]] double areaMm2() const;
  void removeTriangles(const std::vector<bool>& isRemoved);
};

/// Corner 3t + k is the kth of triangle t, and also stands for the side from it to the next.
inline std::uint32_t nextCorner(std::uint32_t corner) {
  return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/// How triangles join. Vertices at one position are one point.
struct Topology {
  explicit Topology(const WorkMesh& mesh);

  std::vector<Vector3f> pointsMm;
  std::vector<std::uint32_t> pointOf;  ///< each vertex
  /// For each side, the one that it meets; kNone at a hole, or where more than two do.
  std::vector<std::uint32_t> across;
  std::vector<std::array<std::uint32_t, 2>> edges;  ///< pairs of points, each once
};

/// In a model with thousands of long, thin triangles, merges neighbours wherever that moves the
/// surface by less than a ten-thousandth of `sizeMm`. Borders of UVs and of materials are kept.
void mergeSlivers(WorkMesh& mesh, float sizeMm);

/// Closes hairline cracks, merges slivers, drops faces that are repeated or have no area, turns all
/// faces outward, and gives normals that are sharp where faces meet at more than `smoothDeg`.
WorkMesh repairModel(const Model& model, double smoothDeg);

/// UVs no farther than this outside their square are clamped to it.
inline constexpr float kUvOverhang = 5e-4F;
/// Brings the model's UVs, whose box is given, into one square, as a repeating image would. Faces
/// that straddle its edge are cut there.
void wrapUvs(WorkMesh& mesh, const Box& uvBox);
/// Lays the maps on the model's UVs; or says why it cannot, in words that follow "the model".
std::optional<std::string> adoptUvs(WorkMesh& mesh);
/// Lays the maps on an atlas of our own.
void makeAtlas(WorkMesh& mesh);
/// The same for a simplified mesh, with as few cuts as it can. `densities` say for each triangle
/// how many texels a millimetre it needs, against the others.
void makeCoarseAtlas(WorkMesh& mesh, std::span<const float> densities);

/// Halves long edges, leaving the shape as it is, and splits vertices where a chart is mirrored.
void refine(WorkMesh& mesh);

/// All but the lay.
DrawMesh frameVertices(const WorkMesh& mesh, const Topology& topology);

/// Moves each point's value toward its neighbours' mean, `rounds` times.
void smoothOverEdges(std::vector<float>& values, const Topology& topology, int rounds);

}  // namespace feltbake::meshing
