#pragma once

#include <Eigen/Geometry>

#include "asset/bake_folder.hpp"
#include "seam/panels.hpp"

namespace feltbake {

/// A bake's maps in the one layout that exports use: equirect for a ball, however it was baked, and
/// the tile itself for a swatch, which lies in z = 0, centred, facing +Z.
class BakedSurface {
 public:
  struct Frame {
    Eigen::Vector3d positionMm;  ///< on the nominal surface
    Eigen::Vector3d normal;
    Eigen::Vector3d east;
  };

  /// Maps are filtered for sampling about `width` times across.
  BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids);

  [[nodiscard]] const Material& material() const { return material_; }
  [[nodiscard]] bool isSwatch() const { return baked_ == Mapping::tile; }
  [[nodiscard]] Mapping layout() const { return isSwatch() ? Mapping::tile : Mapping::equirect; }
  [[nodiscard]] const Panels& panels() const { return panels_; }

  [[nodiscard]] Frame frameAt(const Uv& uv) const;
  /// `id` is one of those asked for.
  [[nodiscard]] std::array<float, 4> sample(MapId id, const Uv& uv) const;
  [[nodiscard]] float value(MapId id, const Uv& uv) const { return sample(id, uv)[0]; }

  /// These need microNormal, and height with napHeight.
  [[nodiscard]] Eigen::Vector2d slope(const Uv& uv) const;
  /// `altitude` is 0 on the nap's floor and 1 at its top; the result is against the nominal
  /// surface.
  [[nodiscard]] double napHeightMm(const Uv& uv, double altitude) const;

  /// Where the nap tile lies, as in shaders/panels.glsl.
  [[nodiscard]] Uv napUv(const Uv& uv, bool isFront) const;

 private:
  Material material_;
  Mapping baked_;
  Panels panels_;
  std::map<MapId, FloatImage> maps_;
};

}  // namespace feltbake
