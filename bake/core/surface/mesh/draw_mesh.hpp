// The mesh onto which a bake's maps are mapped, in the form that viewers and engines draw.
#pragma once

#include "base/bytes.hpp"
#include "surface/mesh/geometry.hpp"

namespace feltbake {

/// A vertex of 16 floats. Vertices at the same position share `normal`, `radiusMm` and `lay`, so
/// that offset shells do not crack.
struct DrawVertex {
  Vector3f positionMm = Vector3f::Zero();
  Vector3f normal = Vector3f::Zero();
  Vector3f east = Vector3f::Zero();  ///< The unit tangent, in the direction of increasing u.
  /// The sign of the bitangent, as in glTF's TANGENT.w. The bitangent (north, or up in the map) is
  /// handedness * (normal × east).
  float handedness = 1;
  Vector2f uv = Vector2f::Zero();  ///< From 0 to 1, with v increasing downward.
  /// The radius of mean curvature, or kFlatRadiusMm where the surface is flat or concave.
  float radiusMm = 0;
  Vector3f lay = Vector3f::Zero();  ///< The unit tangent along which the fibres are combed.
};
static_assert(sizeof(DrawVertex) == 64);

/// The largest radius of curvature, which stands for a flat surface.
inline constexpr float kFlatRadiusMm = 10'000;

/// A mesh in millimetres, with +Y up and the centre of its bounding box at the origin.
struct DrawMesh {
  std::vector<DrawVertex> vertices;
  std::vector<Triangle> triangles;
  bool hasModelUvs = false;  ///< False if the UVs come from a generated atlas.

  [[nodiscard]] meshing::Box boxMm() const;
};

/// Returns the contents of mesh.bin, whose layout is in docs/meshes.md.
Bytes encodeDrawMesh(const DrawMesh& mesh);
/// Parses and validates mesh.bin. The bytes may be untrusted.
DrawMesh decodeDrawMesh(ByteView bytes);

}  // namespace feltbake
