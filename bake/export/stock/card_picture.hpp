// Draws the texture of the fringe's cards: a grid of cells, each with a bunch of fibres in one
// colour. The colour is in the texture because some engines ignore vertex colours, and none lets
// them tint the sheen.
#pragma once

#include "export/common/pictures.hpp"
#include "export/stock/fibre_profiles.hpp"

namespace feltbake {

/// A card extends below the mesh by this fraction of its height above it.
inline constexpr float kCardBuriedFraction = 0.18F;
/// A card fades out toward its sides, which leaves this fraction of its width on average.
inline constexpr double kCardOpaqueWidthFraction = 0.78;

/// The texture has room for one carpet design and this many sparse ones.
inline constexpr int kMaxSparseDesigns = 3;

/// What one kind of card shows.
struct CardDesign {
  FibreProfiles profiles;  ///< The fibres to choose from, each in proportion to its `count`.
  double fibresPerCard = 0;
  float widthMm = 0;
  float heightMm = 0;  ///< The height of the card's top above the mesh.
  /// Whether the card holds a few whole fibres, and not a piece of a continuous carpet.
  bool isSparse = false;
  std::vector<Vector3f> colors;  ///< The linear colour of each card of this kind.
};

struct CardAtlas {
  ByteImage image;  ///< RGBA, with sides that are powers of two.
  /// The UV rectangle of each card, in the order of the designs and their colours. The roots are at
  /// the maximum v.
  std::vector<Eigen::AlignedBox2f> cells;
};

/// Draws a texture `widthPx` wide, which must be a power of two. Cards of similar colour share a
/// cell.
CardAtlas drawCards(const std::vector<CardDesign>& designs, int widthPx, const Material& material);

}  // namespace feltbake
