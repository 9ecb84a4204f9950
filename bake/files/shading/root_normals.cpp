#include "shading/root_normals.hpp"

namespace feltbake {

std::vector<Eigen::Vector3f> rootNormals(const std::vector<Strand>& strands,
                                         const Surface& surface) {
  std::vector<Direction> roots;
  for (const Strand& strand : strands)
    roots.push_back({strand.pointsMm[0][0], strand.pointsMm[0][1], strand.pointsMm[0][2]});
  std::vector<Eigen::Vector3f> normals;
  for (std::size_t first = 0; first < roots.size(); first += kBatch) {
    const std::size_t count = std::min<std::size_t>(kBatch, roots.size() - first);
    const Batch3 found = surface.sitesNear({&roots[first], count}).normal;
    for (std::size_t i = 0; i < count; ++i)
      normals.emplace_back(found[0][i], found[1][i], found[2][i]);
  }
  return normals;
}

}  // namespace feltbake
