#pragma once

#include "export/common/baked_surface.hpp"

namespace feltbake {

/// PNG files for a stock material, with the nap's fibres pressed into them.
struct FlatFelt {
  Bytes baseColor;
  Bytes normal;              ///< less the slopes that the mesh already has
  Bytes occlusionRoughness;  ///< in red and green, with metalness 0 in blue, as glTF packs them
  Bytes anisotropy;          ///< as KHR_materials_anisotropy: across the lay, and a strength
};

/// `meshSurface` is the one that the mesh was built from.
FlatFelt flattenFelt(const Bake& bake, const BakedSurface& meshSurface, int width);

/// `albedo` as depthColor() in shaders/felt.glsl colours a fibre with this sky visibility.
LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky);

}  // namespace feltbake
