// Batches of surface points, in structure-of-arrays form. A "site" is a point on the surface with
// its tangent frame.
//
// A `Batch` holds one float for each of kBatch sites. `Batch2` and `Batch3` hold two and three such
// arrays, indexed as [component][site].
#pragma once

#include "base/batch.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

/// A batch of points on the surface, each with its tangent frame: `east` is the tangent and `north`
/// is the bitangent.
struct Sites {
  Batch3 positionMm;
  Batch3 normal;
  Batch3 east;
  Batch3 north;  ///< This is normal × east, negated where a mesh's UVs are mirrored.
  /// These two fields are used only on a mesh. They hold each site's triangle, and the barycentric
  /// weights of that triangle's second and third corners.
  std::array<std::uint32_t, kBatch> triangle;
  Batch2 weights;
  /// The spacing of the sites, if they and their frames are evenly spaced along one smooth curve.
  /// Otherwise this is 0. A known spacing lets coarse noise be evaluated at only some of the sites.
  float rowStepMm = 0;

  [[nodiscard]] Vector3d normalAt(int i) const {
    return {normal[0][i], normal[1][i], normal[2][i]};
  }
  /// Returns 1 if the tangent frame of site `i` is right-handed, or -1 if the UVs are mirrored
  /// there.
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
  Batch2 stepU;  ///< The offset to the next texel on the right, as (east, north) in mm.
  Batch2 stepV;  ///< The offset to the next texel below, as (east, north) in mm.

  /// Makes every texel a square with the given side, and with rows that run east.
  void setSquare(double sideMm);
};

/// The positions of a batch of sites in a texture map.
struct MapPositions {
  Batch x, y;               ///< The position, in texels from the map's top left corner.
  Batch widthMm, heightMm;  ///< The size on the surface of a texel at that position.
};

/// The integer coordinates of a batch of texels: [0] holds their x and [1] holds their y.
using TexelCoordinates = std::array<std::array<int, kBatch>, 2>;

/// Returns the coordinates of kBatch texels in row-major order, starting at index `first`. The
/// image's last texel is repeated to fill the batch.
TexelCoordinates texelsFrom(std::size_t first, int width, int height);

}  // namespace feltbake
