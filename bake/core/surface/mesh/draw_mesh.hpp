// The mesh that a bake's maps lie on, as viewers and engines draw it.
#pragma once

#include "base/bytes.hpp"
#include "surface/mesh/geometry.hpp"

namespace feltbake {

/// 16 floats. Vertices at one position share `normal`, `radiusMm` and `lay`, so shells stay closed.
struct DrawVertex {
  Vector3f positionMm = Vector3f::Zero();
  Vector3f normal = Vector3f::Zero();
  Vector3f east = Vector3f::Zero();  ///< unit; the way that u grows
  float handedness = 1;  ///< north, up the map, is this times normal × east; as glTF's TANGENT.w
  Vector2f uv = Vector2f::Zero();   ///< 0 to 1, v downward
  float radiusMm = 0;               ///< of mean curvature; kFlatRadiusMm where it is flat or hollow
  Vector3f lay = Vector3f::Zero();  ///< unit tangent: the way that the nap is combed
};
static_assert(sizeof(DrawVertex) == 64);

inline constexpr float kFlatRadiusMm = 10'000;

/// In millimetres, with +Y up, and centred on its box.
struct DrawMesh {
  std::vector<DrawVertex> vertices;
  std::vector<Triangle> triangles;
  bool hasModelUvs = false;  ///< or else an atlas of our own

  [[nodiscard]] meshing::Box boxMm() const;
};

/// mesh.bin, whose layout docs/meshes.md gives.
Bytes encodeDrawMesh(const DrawMesh& mesh);
/// For untrusted bytes.
DrawMesh decodeDrawMesh(ByteView bytes);

}  // namespace feltbake
