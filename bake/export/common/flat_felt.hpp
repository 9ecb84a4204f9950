#pragma once

#include "export/common/atlas.hpp"
#include "export/common/pictures.hpp"

namespace feltbake {

/// RGB textures for a stock material, with the fibres of nap and loft pressed into them.
struct FlatFelt {
  Picture baseColor;
  Picture normal;              ///< less the slopes that the mesh already has
  Picture occlusionRoughness;  ///< in red and green, with metalness 0 in blue, as glTF packs them
  Picture anisotropy;          ///< as KHR_materials_anisotropy: across the lay, and a strength
};

/// `meshSurface` is the one that the mesh was built from.
FlatFelt flattenFelt(const Bake& bake, const BakedSurface& meshSurface, const Atlas& atlas,
                     int width);

/// Where the nap tile lies on a model, and which way its axes point there.
struct TileProjection {
  Uv uv;
  Vector3d uAxis, vAxis;
};

/// As projectTile() in shaders/sheet.glsl.
TileProjection projectTile(const Material& material, const Vector3d& positionMm,
                           const Vector3d& normal, const Vector3d& lay);

/// `albedo` as depthColor() in shaders/felt.glsl colours a fibre with this sky visibility.
LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky);
/// The same, and brighter or darker for its share of the light, which a stock material cannot
/// shade.
LinearColor litFibreColor(const Material& material, const LinearColor& albedo, float sky);

}  // namespace feltbake
