#pragma once

#include "base/batch.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

/// A batch of places on the surface, each with its tangent frame.
struct Sites {
  Batch3 positionMm;
  Batch3 normal;
  Batch3 east;
  Batch3 north;  ///< normal × east, or its opposite where a mesh's chart is mirrored
  /// On a mesh: each one's triangle, and the weights of its second and third corners.
  std::array<std::uint32_t, kBatch> triangle;
  Batch2 weights;
  /// Their spacing, if they and their frames run evenly along one smooth curve; else 0.
  float rowStepMm = 0;

  [[nodiscard]] Vector3d normalAt(int i) const {
    return {normal[0][i], normal[1][i], normal[2][i]};
  }
  /// 1 if north is on east's left, as seen from outside; -1 if the map is mirrored there.
  [[nodiscard]] float handednessAt(int i) const {
    const float volume = north[0][i] * (normal[1][i] * east[2][i] - normal[2][i] * east[1][i]) +
                         north[1][i] * (normal[2][i] * east[0][i] - normal[0][i] * east[2][i]) +
                         north[2][i] * (normal[0][i] * east[1][i] - normal[1][i] * east[0][i]);
    return volume < 0 ? -1.0F : 1.0F;
  }
};

/// A batch of texel centres, with the size of each texel on the surface.
struct Texels {
  Sites sites;
  Batch2 stepU;  ///< from one texel to the next on its right: (east, north), mm
  Batch2 stepV;  ///< and to the next below it

  /// Makes them squares, with their rows running east.
  void setSquare(double sideMm);
};

/// Where a batch of sites lies in a map.
struct Spots {
  Batch x, y;               ///< in texels from its top left corner
  Batch widthMm, heightMm;  ///< of a texel there
};

/// Columns, then rows.
using TexelCoordinates = std::array<std::array<int, kBatch>, 2>;

/// kBatch texels in reading order from number `first`; past the last, it repeats.
TexelCoordinates texelsFrom(std::size_t first, int width, int height);

}  // namespace feltbake
