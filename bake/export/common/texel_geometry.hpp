// Works out where the texels of an atlas lie on the surface and in the nap tile.
#pragma once

#include "export/common/atlas.hpp"

namespace feltbake {

/// The geometry of one texel. It is stored as a matrix, so that it can be interpolated as a whole.
struct TexelGeometry {
  enum Column : std::uint8_t {
    layoutUv,       ///< The UV in Surface::layout().
    mapUv,          ///< The UV in the baked maps.
    tangent,        ///< The atlas's unit tangent, as (east, north).
    sizeMm,         ///< The texel's width and height on the surface.
    frontTileUv,    ///< The UV in the nap tile, if the texel is on the front panel.
    backTileUv,     ///< The same for the back panel. A model has neither.
    frontTileEast,  ///< The direction of east in the nap tile, for each panel.
    backTileEast,
    columnCount,
  };

  Eigen::Matrix<double, 2, columnCount> values = decltype(values)::Zero();

  [[nodiscard]] Vector2d vector(Column column) const { return values.col(column); }
  [[nodiscard]] Uv uv(Column column) const { return {values(0, column), values(1, column)}; }
};

/// Returns the geometry of each texel in row `y` of an atlas that is `width` texels wide.
///
/// It takes many trigonometric functions but changes smoothly, so most texels are interpolated
/// between exact values. A position is then typically within a sixteenth of a texel.
std::vector<TexelGeometry> geometryOfRow(const BakedSurface& surface, const Atlas& atlas, int width,
                                         int y);

}  // namespace feltbake
