// The texture of a fringe's cards: a grid of cells, each a tuft of fibres in one colour. Colour is
// in the texture because some engines ignore a vertex's, and none lets it tint the sheen.
#pragma once

#include <vector>

#include "base/vector.hpp"
#include "export/common/pictures.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// What grows on a card. Fibres start at its lower edge.
struct CardFibres {
  double perMm;     ///< along that edge
  double widthMm;   ///< at the root
  double tipWidth;  ///< against that
  double shortest;  ///< against the card's height; the longest is 1
  double slantRad;  ///< the standard deviation of the angle to the vertical, at the root
  double curlRad;   ///< and of its change from there to the tip
};

struct CardLayout {
  Vector2d sizeMm;  ///< of a card
  int cellPx;       ///< the side of its cell
  std::size_t mostCells;
};

struct CardPicture {
  Picture picture;
  /// For each colour asked for, the texture coordinates of its cell. Roots are at the greatest v.
  std::vector<Eigen::AlignedBox2f> cells;
};

/// Close `colors`, which are linear, share a cell.
CardPicture drawCards(const std::vector<Vector3f>& colors, const CardFibres& fibres,
                      const CardLayout& layout, const Material& material);

}  // namespace feltbake
