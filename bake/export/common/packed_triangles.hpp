// Counts the triangles in the mesh of a three.js or Godot export.
#pragma once

#include "export/common/compact_mesh.hpp"
#include "export/common/shader_pack.hpp"

namespace feltbake {

/// Returns the number of triangles in a pack's model. A ball or a swatch has no count, because its
/// mesh is built at run time.
inline std::optional<std::size_t> packedTriangles(const ShaderPack& pack, Tier tier) {
  if (!pack.description.contains("mesh")) return std::nullopt;
  const Bytes& file = pack.files.at(pack.description["mesh"].get<std::string>());
  if (tier == Tier::full) return decodeDrawMesh(file).triangles.size();
  // compact_mesh.hpp gives this layout, in which only the indices follow the vertices.
  constexpr std::size_t kMagicBytes = 8;
  constexpr std::size_t kColumnHeaderBytes = 16 * (1 + sizeof(float));
  ByteReader reader(ByteView(file).subspan(kMagicBytes));
  reader.take(kColumnHeaderBytes + reader.read<std::uint32_t>() * kCompactVertexBytes);
  return reader.remaining() / (3 * sizeof(std::uint16_t));
}

}  // namespace feltbake
