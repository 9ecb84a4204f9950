// Reads and writes mesh.bin, the mesh that viewers draw. In a vertex, `east` is the tangent,
// `radiusMm` is the radius of curvature, and `lay` is the direction in which the fibres are combed.
// `handedness` is -1 where the UVs are mirrored, and 1 elsewhere.
#include "surface/mesh/draw_mesh.hpp"

#include "surface/mesh/arrays.hpp"
#include "surface/mesh/model.hpp"

namespace feltbake {
namespace {

using namespace meshing;

constexpr std::string_view kMeshMagic = "FELTMSH1";

bool isValidVertex(const DrawVertex& v) {
  const auto isUnit = [](const Vector3f& a) { return std::abs(length(a) - 1) < 0.01F; };
  return length(v.positionMm) <= limits::kLargestModelMm && isUnit(v.normal) && isUnit(v.east) &&
         isUnit(v.lay) && std::abs(v.handedness) == 1 && v.radiusMm > 0 &&
         v.uv == Vector2f{clamp01(v.uv.x()), clamp01(v.uv.y())};
}

}  // namespace

Box DrawMesh::boxMm() const {
  Box box;
  for (const DrawVertex& vertex : vertices) box.add(vertex.positionMm);
  return box;
}

Bytes encodeDrawMesh(const DrawMesh& mesh) {
  Bytes out(kMeshMagic.begin(), kMeshMagic.end());
  appendValue(out, static_cast<std::uint32_t>(mesh.hasModelUvs));
  appendArray(out, mesh.vertices);
  appendArray(out, mesh.triangles);
  return out;
}

DrawMesh decodeDrawMesh(ByteView bytes) {
  if (!asText(bytes).starts_with(kMeshMagic)) throw inputError("it is not a feltbake mesh");
  ByteReader in(bytes.subspan(kMeshMagic.size()));
  DrawMesh mesh;
  // Bit 0 of the flags says that the UVs are the model's own, not a generated atlas.
  mesh.hasModelUvs = (in.read<std::uint32_t>() & 1) != 0;
  readArray(in, mesh.vertices);
  readArray(in, mesh.triangles);
  if (in.remaining() > 0) throw inputError("there is extra data after the end of the mesh");
  checkTriangles(mesh.vertices, mesh.triangles);
  if (!std::all_of(mesh.vertices.begin(), mesh.vertices.end(), isValidVertex))
    throw inputError("a vertex is out of range");
  const auto hasArea = [&](const Triangle& triangle) {
    return length(areaVector(cornersOf(mesh.vertices, triangle, &DrawVertex::positionMm))) > 0;
  };
  if (std::none_of(mesh.triangles.begin(), mesh.triangles.end(), hasArea))
    throw inputError("the mesh has no area");
  return mesh;
}

}  // namespace feltbake
