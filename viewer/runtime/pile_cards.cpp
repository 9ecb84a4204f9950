// Builds the cards that draw a long pile. Each card is a narrow strip that shows one tuft, which is
// a bunch of fibres.
#include "runtime/pile_cards.hpp"

#include <vector>

#include "base/portable_math.hpp"

namespace feltbake {

PileCards::PileCards(const Tufts& tufts) : vertexCount_(tufts.all.size() * 2 * kTuftPoints) {
  if (isEmpty()) return;
  std::vector<float> vertices;
  for (std::size_t index = 0; index < tufts.all.size(); ++index) {
    // `lay` is the direction in which the tuft is combed. A card has kTuftPoints pairs of vertices.
    const auto& [root, normal, lay, uv] = tufts.all[index];
    for (int point = 0; point < kTuftPoints; ++point) {
      // A card's first and last points have no width, so the triangles that join it to its
      // neighbours in the strip are degenerate.
      const float rootToTip = clamp01(static_cast<float>(point - 1) / (kTuftPoints - 3));
      const bool isDegenerate = point == 0 || point == kTuftPoints - 1;
      for (const float side : {-1.0F, 1.0F}) {
        for (const Vector3f& vector : {root, normal, lay})
          vertices.insert(vertices.end(), {vector.x(), vector.y(), vector.z()});
        vertices.insert(vertices.end(), {uv.x(), uv.y(), isDegenerate ? 0 : side, rootToTip,
                                         tufts.widthMm, static_cast<float>(index)});
      }
    }
  }
  // The attributes are the root, the normal, the lay, the UV, and four scalars: the side of the
  // card (±1), the fraction of the way from root to tip, the width and the tuft's index.
  mesh_ = GlMesh(vertices, {3, 3, 3, 2, 4}, {});
}

}  // namespace feltbake
