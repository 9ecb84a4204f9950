// Gives the exports access to a bake's shape and maps. Surface::layout() is the surface's own UV
// layout, which is equirectangular on a ball.
#pragma once

#include "base/vector.hpp"
#include "format/bake_folder.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Samples a bake's maps on its surface. All UVs are those of Surface::layout().
class BakedSurface {
 public:
  /// Loads the maps `ids`, each at a mip level that suits about `width` samples along u.
  BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids);

  /// Returns the bake's shading constants.
  [[nodiscard]] const Material& material() const { return material_; }
  /// Returns the nominal surface: the smooth sphere, plane or mesh, without the maps.
  [[nodiscard]] const Surface& shape() const { return *shape_; }
  /// Returns the model's mesh, or null for a ball or a swatch.
  [[nodiscard]] const DrawMesh* model() const { return model_.get(); }
  /// Returns how the maps cover the surface.
  [[nodiscard]] Mapping layout() const { return shape_->layout().mapping; }

  /// Returns the position, the normal and the east tangent of the nominal surface at `uv`.
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const { return shape_->layout().frameAt(uv); }
  /// Samples a map, which must be one of those passed to the constructor.
  [[nodiscard]] std::array<float, 4> sample(MapId id, const Uv& uv) const;
  /// Samples the first channel of a map.
  [[nodiscard]] float value(MapId id, const Uv& uv) const { return sample(id, uv)[0]; }

  /// Returns the gradient of the height, which is tangent to the surface. It needs the microNormal
  /// map.
  [[nodiscard]] Vector3d gradient(const Uv& uv) const;
  /// Returns the height of a level in the nap above the nominal surface. `altitude` is 0 at the
  /// nap's floor and 1 at its top. It needs the height and napHeight maps.
  [[nodiscard]] double napHeightMm(const Uv& uv, double altitude) const;

  /// Returns the UV in the nap tile, computed as in shaders/panels.glsl. The surface must have
  /// sheets, which are the flattened panels that the tile repeats over.
  [[nodiscard]] Uv napUv(const Uv& uv, bool isFrontPanel) const;

 private:
  Material material_;
  std::shared_ptr<const DrawMesh> model_;
  std::unique_ptr<Surface> shape_;
  std::map<MapId, FloatImage> maps_;
};

}  // namespace feltbake
