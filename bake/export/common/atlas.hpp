// How a stock material's textures lie on the surface.
#pragma once

#include "export/common/baked_surface.hpp"

namespace feltbake {

class Atlas {
 public:
  /// A rectangle of the texture that a grid of the mesh covers.
  struct Chart {
    Uv from, to;
    int columns, rows;
  };

  /// As Surface::layout() has them.
  static Atlas plain(const Surface& surface) { return {surface.layout().mapping, false}; }
  /// With no poles, where GPUs smear a texture: a ball's is the six faces of a cube, three by two.
  static Atlas even(const Surface& surface) {
    return {surface.layout().mapping, surface.layout().mapping == Mapping::equirect};
  }

  [[nodiscard]] int heightFor(int width) const;
  /// How the texture's edges join.
  [[nodiscard]] Mapping edges() const { return layout_; }
  /// For a mesh of about `segments` round.
  [[nodiscard]] std::vector<Chart> charts(int segments) const;
  /// The place in Surface::layout() that shows at `uv`. Charts run on into the gaps between them.
  [[nodiscard]] Uv layoutAt(const Uv& uv) const;
  /// The unit tangent there along which u grows.
  [[nodiscard]] Vector3d tangentAt(const Uv& uv, const SurfaceFrame& frame) const;

 private:
  Atlas(Mapping layout, bool isCube) : layout_(layout), isCube_(isCube) {}

  Mapping layout_;
  bool isCube_;
};

}  // namespace feltbake
