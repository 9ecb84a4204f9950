// Stands the fringe's cards on an export's mesh.
//
// A Tuft here is the root, normal and lay of one card. A `layoutUv` is in the surface's own UV
// layout, in which the bake's maps are sampled; any other UV is in the exported texture's atlas.
#pragma once

#include "export/common/relief_mesh.hpp"
#include "export/stock/card_picture.hpp"
#include "shading/pile.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {

struct Card {
  std::array<Vector3f, 2> rootsMm, tipsMm, normals;  ///< One of each for the card's two ends.
  Vector3f color;
};

class CardPlacer {
 public:
  CardPlacer(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas);

  /// Returns the mesh that the cards stand on.
  [[nodiscard]] const meshing::Shape& baseMesh() const { return baseMesh_; }
  [[nodiscard]] const Surface& nominalSurface() const { return surface_.shape(); }
  /// Returns the mean of the napHeight map over the felt, which is a factor on the nap's thickness.
  [[nodiscard]] float meanNapHeight() const { return meanNapHeight_; }
  /// Returns the tuft at the point of the mesh that is nearest to `pointMm`.
  [[nodiscard]] Tuft tuftNear(const Vector3f& pointMm) const;

  /// Returns the card for `tuft`. Where a card of the design's width would hide a pattern, the seam
  /// or a bare part, it returns a narrower one, or none.
  [[nodiscard]] std::optional<Card> placeCard(const Tuft& tuft, const CardDesign& design,
                                              Random random) const;

 private:
  [[nodiscard]] Uv layoutUvOf(const Vector2f& uv) const;
  [[nodiscard]] Vector3f albedoAt(const Uv& layoutUv) const;
  [[nodiscard]] bool isFelt(const Uv& layoutUv) const;
  [[nodiscard]] Vector3f leanOf(const Tuft& tuft) const;
  [[nodiscard]] bool coversUniformFelt(const Tuft& tuft, const Vector3f& halfWidthMm,
                                       const Vector3f& leanMm) const;

  BakedSurface surface_;
  Atlas atlas_;
  meshing::Shape baseMesh_;
  float meanNapHeight_ = 1;
};

}  // namespace feltbake
