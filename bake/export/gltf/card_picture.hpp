// Draws the texture of the fringe's cards: a grid of cells, each with a tuft of fibres in one
// colour. The colour is in the texture because some engines ignore vertex colours, and none lets
// them tint the sheen.
#pragma once

#include <vector>

#include "base/vector.hpp"
#include "export/common/pictures.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// The fibres that are drawn on a card. They grow from its lower edge.
struct CardFibres {
  double perMm;             ///< The number of fibres per millimetre of that edge.
  double widthMm;           ///< The width at the root.
  double tipWidthFraction;  ///< The width at the tip, as a fraction of `widthMm`.
  /// The shortest length, as a fraction of the card's height. The longest is 1.
  double minLengthFraction;
  double slantRad;  ///< The standard deviation of the angle from vertical at the root.
  double curlRad;   ///< The standard deviation of that angle's change from root to tip.
};

struct CardLayout {
  Vector2d sizeMm;       ///< The width and height of a card.
  int cellPx;            ///< The side of a card's cell in the texture.
  std::size_t maxCells;  ///< The maximum number of cells, and so of distinct colours.
};

struct CardAtlas {
  ByteImage image;
  /// The UV rectangle of each input colour's cell. The roots are at the maximum v.
  std::vector<Eigen::AlignedBox2f> cells;
};

/// Draws a cell for each of the linear `colors`. Similar colours share a cell.
CardAtlas drawCards(const std::vector<Vector3f>& colors, const CardFibres& fibres,
                    const CardLayout& layout, const Material& material);

}  // namespace feltbake
