// The UV layout of the textures of a stock material, which is an engine's built-in PBR material.
// Surface::layout() is the surface's own UV layout, which is equirectangular on a ball.
#pragma once

#include "export/common/baked_surface.hpp"

namespace feltbake {

class Atlas {
 public:
  /// A rectangle of the texture, covered by one grid of mesh quads.
  struct Chart {
    Uv from, to;        ///< The rectangle's minimum and maximum corners.
    int columns, rows;  ///< The size of the grid, in quads.
  };

  /// Returns an atlas whose UVs are those of Surface::layout().
  static Atlas plain(const Surface& surface) {
    return {surface.layout().mapping, /*isCube=*/false};
  }
  /// Returns an atlas without poles, where GPUs smear a texture. A ball gets the six faces of a
  /// cube in a grid of three by two; any other surface keeps its own layout. The name refers to the
  /// nearly even density of its texels.
  static Atlas even(const Surface& surface) {
    return {surface.layout().mapping, surface.layout().mapping == Mapping::equirect};
  }

  /// Returns the same layout on a texture whose height is a power of two if its width is.
  [[nodiscard]] Atlas withPowerOfTwoHeight() const {
    Atlas atlas = *this;
    atlas.hasSquareCells_ = false;
    return atlas;
  }

  /// Returns the height in texels of an atlas that is `width` texels wide.
  [[nodiscard]] int heightFor(int width) const;
  /// Returns the mapping that says how the texture wraps at its edges.
  [[nodiscard]] Mapping edges() const { return layout_; }
  /// Returns the charts of a mesh that has about `segments` quads around its equator.
  [[nodiscard]] std::vector<Chart> charts(int segments) const;
  /// Converts atlas UVs to those of Surface::layout(). Each chart extends into its gutter, the
  /// padding around it.
  [[nodiscard]] Uv layoutAt(const Uv& uv) const;
  /// Returns the unit tangent at `uv` that points towards increasing u.
  [[nodiscard]] Vector3d tangentAt(const Uv& uv, const SurfaceFrame& frame) const;

 private:
  Atlas(Mapping layout, bool isCube) : layout_(layout), isCube_(isCube) {}

  /// The mapping of the surface's own UV layout, even if the atlas is a cube.
  Mapping layout_;
  bool isCube_;
  bool hasSquareCells_ = true;  ///< If false, the cube's cells are stretched to fill a square.
};

}  // namespace feltbake
