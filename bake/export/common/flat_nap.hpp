// Samples the nap tile as it looks from straight above, and lays the tile over a model.
#pragma once

#include "base/vector.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The nap at one point, seen from straight above.
struct NapSample {
  float sky = 0;       ///< The mean sky visibility.
  float loose = 0;     ///< The fraction of the texel that the fibres of the upper layers cover.
  float coverage = 0;  ///< The fraction of the texel that any fibres above the mat cover.
};

class FlatNap {
 public:
  /// Loads the mip level of the tile that suits an output texture of `outputWidth` texels.
  FlatNap(const Bake& bake, int outputWidth);

  /// Composites the layers from top to bottom, as crossNap() in shaders/nap.glsl does for a
  /// vertical ray. `lay` is a unit vector along the tile's axes, and `density` is 1 for ordinary
  /// felt.
  [[nodiscard]] NapSample sample(const Uv& tileUv, const Vector2f& lay, float density) const;

 private:
  TextureShape shape_;
  float layStrength_;
  /// The tile's RGBA texels. The layers of one texel are together, from the top one down to the
  /// mat, so that a sample reads only four runs of bytes.
  Bytes columns_;
};

/// The UV in the nap tile at a point of a model, and the directions of the tile's axes there.
struct TileProjection {
  Uv uv;
  Vector3d uAxis, vAxis;
};

/// Projects the nap tile onto a model, as projectTile() in shaders/sheet.glsl does.
TileProjection projectTile(const Material& material, const Vector3d& positionMm,
                           const Vector3d& normal, const Vector3d& lay);

}  // namespace feltbake
