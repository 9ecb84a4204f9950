#pragma once

#include "base/vector.hpp"
#include "format/bake_folder.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// A bake's maps on its surface. Coordinates are those of Surface::layout().
class BakedSurface {
 public:
  /// Maps are filtered for sampling about `width` times across.
  BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids);

  [[nodiscard]] const Material& material() const { return material_; }
  [[nodiscard]] const Surface& shape() const { return *shape_; }
  /// Null but for a model.
  [[nodiscard]] const DrawMesh* model() const { return model_.get(); }
  [[nodiscard]] Mapping layout() const { return shape_->layout().mapping; }

  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const { return shape_->layout().frameAt(uv); }
  /// `id` is one of those asked for.
  [[nodiscard]] std::array<float, 4> sample(MapId id, const Uv& uv) const;
  [[nodiscard]] float value(MapId id, const Uv& uv) const { return sample(id, uv)[0]; }

  // These need microNormal, and height with napHeight.

  /// The gradient of the surface's height, which lies along it.
  [[nodiscard]] Vector3d gradient(const Uv& uv) const;
  /// `altitude` is 0 on the nap's floor and 1 at its top; the result is against the nominal
  /// surface.
  [[nodiscard]] double napHeightMm(const Uv& uv, double altitude) const;

  /// Where the nap tile lies, as in shaders/panels.glsl. The surface must have sheets.
  [[nodiscard]] Uv napUv(const Uv& uv, bool isFront) const;

 private:
  Material material_;
  std::shared_ptr<const DrawMesh> model_;
  std::unique_ptr<Surface> shape_;
  std::map<MapId, FloatImage> maps_;
};

}  // namespace feltbake
