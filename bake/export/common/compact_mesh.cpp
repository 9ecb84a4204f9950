// Quantises a model's mesh for an export with a size limit. compact_mesh.hpp gives the file's
// layout. A column is one of a vertex's floats, taken over all vertices.
#include "export/common/compact_mesh.hpp"

#include <numeric>

namespace feltbake {
namespace {

constexpr std::string_view kMagic = "FELTMSQ1";
/// The bytes stored for each float of a DrawVertex: two for positions, UVs and the radius of
/// curvature, and one for unit vectors.
constexpr std::array<std::uint8_t, 16> kColumnBytes = {2, 2, 2, 1, 1, 1, 1, 1,
                                                       1, 1, 2, 2, 2, 1, 1, 1};
static_assert(std::accumulate(kColumnBytes.begin(), kColumnBytes.end(), 0U) == kCompactVertexBytes);
constexpr std::size_t kRadiusColumn = offsetof(DrawVertex, radiusMm) / sizeof(float);

}  // namespace

Bytes encodeCompactMesh(const DrawMesh& mesh) {
  Bytes out(kMagic.begin(), kMagic.end());
  appendValue(out, static_cast<std::uint32_t>(mesh.vertices.size()));
  for (std::size_t column = 0; column < kColumnBytes.size(); ++column) {
    const auto valueOf = [&](const DrawVertex& vertex) {
      // wordsOf() reinterprets the vertex as an array of floats.
      return meshing::wordsOf<float>(vertex)[column];
    };
    float largest = 1;
    for (const DrawVertex& vertex : mesh.vertices)
      largest = std::max(largest, std::abs(valueOf(vertex)));
    const bool isWide = kColumnBytes[column] == 2;
    const float step = largest / (isWide ? 32767.0F : 127.0F);
    out.push_back(kColumnBytes[column]);
    appendValue(out, step);
    for (const DrawVertex& vertex : mesh.vertices) {
      long steps = std::lround(valueOf(vertex) / step);
      if (column == kRadiusColumn) steps = std::max(steps, 1L);  // Shaders divide by it.
      out.push_back(static_cast<std::uint8_t>(steps));
      if (isWide) out.push_back(static_cast<std::uint8_t>(steps >> 8));
    }
  }
  for (const Triangle& triangle : mesh.triangles)
    for (const std::uint32_t index : triangle) appendValue(out, static_cast<std::uint16_t>(index));
  return out;
}

}  // namespace feltbake
