// The intermediate mesh between a Model and a DrawMesh, and the steps of that conversion, in the
// order in which they run.
//
// A Model is the user's file as plain data, and a DrawMesh is the mesh that viewers draw.
#pragma once

#include <optional>
#include <span>

#include "surface/mesh/draw_mesh.hpp"
#include "surface/mesh/model.hpp"

namespace feltbake::meshing {

struct WorkVertex {
  Vector3f positionMm = Vector3f::Zero();
  Vector3f normal = Vector3f::Zero();
  Vector2f uv = Vector2f::Zero();       ///< The UV in the baked maps.
  float handedness = 1;                 ///< -1 where the UVs are mirrored, and 1 elsewhere.
  Vector2f modelUv = Vector2f::Zero();  ///< The UV from the model's file.
  Vector2f imageUv = Vector2f::Zero();  ///< The UV in the material's image.
  Vector3f color = Vector3f::Zero();    ///< The vertex colour, in linear RGB.
  std::uint32_t body = 0;               ///< The bone or animated node that moves the vertex.
};

/// Interpolates from `a` to `b`. At t = 0.5 the result is bit-identical if `a` and `b` are swapped.
WorkVertex interpolateVertex(const WorkVertex& a, const WorkVertex& b, float t);

struct WorkMesh {
  std::vector<WorkVertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> materialOf;  ///< Each triangle's index into the model's materials.

  [[nodiscard]] std::array<Vector3f, 3> positionsOf(std::size_t triangle) const {
    return cornersOf(vertices, triangles[triangle], &WorkVertex::positionMm);
  }
  [[nodiscard]] Vector3f normalOf(std::size_t triangle) const {
    return unitOr(areaVector(positionsOf(triangle)), {0, 0, 1});
  }
  /// Returns the index of the vertex at `corner`. Corner 3t + k is corner k of triangle t.
  [[nodiscard]] std::uint32_t vertexAt(std::uint32_t corner) const {
    return triangles[corner / 3][corner % 3];
  }
  [[nodiscard]] double areaMm2() const;
  void removeTriangles(const std::vector<bool>& isRemoved);
};

/// Returns the next corner of the same triangle. Corner 3t + k is corner k of triangle t. The same
/// index identifies the half-edge, or "side", from that corner to the next.
inline std::uint32_t nextCorner(std::uint32_t corner) {
  return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/// The adjacency of a mesh's triangles. Vertices at the same position are welded into one "point".
struct Topology {
  explicit Topology(const WorkMesh& mesh);

  std::vector<Vector3f> pointsMm;
  std::vector<std::uint32_t> pointOf;  ///< Each vertex's index into `pointsMm`.
  /// The twin of each half-edge, or kNone at a boundary or a non-manifold edge.
  std::vector<std::uint32_t> twinOf;
  /// Each edge once, as (lower point, higher point).
  std::vector<std::array<std::uint32_t, 2>> edges;
};

/// Simplifies a model that has thousands of long, thin triangles, by collapsing edges wherever that
/// moves the surface by less than 1/10,000 of `sizeMm`, the model's longest side. UV seams and
/// material borders are preserved.
void mergeSlivers(WorkMesh& mesh, float sizeMm);

/// Welds hairline cracks, merges slivers, removes duplicate and degenerate faces, and orients all
/// faces outward. Then computes normals, with hard edges where faces meet at more than `smoothDeg`.
WorkMesh repairModel(const Model& model, double smoothDeg);

/// A UV that is at most this far outside its unit square is clamped instead of wrapped.
inline constexpr float kUvOverhang = 5e-4F;
/// Wraps the model's UVs into the unit square, as a repeating texture would, and splits the faces
/// that cross the square's edge. `uvBox` is the bounding box of the UVs.
void wrapUvs(WorkMesh& mesh, const Box& uvBox);
/// Uses the model's own UVs for the maps. If they are unsuitable, returns the reason as a phrase
/// that completes the sentence "The model ...".
std::optional<std::string> adoptUvs(WorkMesh& mesh);
/// Generates a UV atlas for the maps.
void makeAtlas(WorkMesh& mesh);
/// Generates a UV atlas for a simplified mesh, with as few cuts as possible. `densities` holds the
/// relative number of texels per millimetre that each triangle needs.
void makeCoarseAtlas(WorkMesh& mesh, std::span<const float> densities);

/// Bisects long edges without changing the shape, and duplicates vertices where mirrored and
/// unmirrored UVs meet.
void refine(WorkMesh& mesh);

/// Builds the DrawMesh's normals, tangents and curvature radii. combMesh() later sets `lay`, the
/// direction in which the fibres are combed.
DrawMesh buildDrawMesh(const WorkMesh& mesh, const Topology& topology);

/// Applies Laplacian smoothing to `values`, which has one entry for each point.
void smoothOverEdges(std::vector<float>& values, const Topology& topology, int iterations);

}  // namespace feltbake::meshing
