// Flattens the felt's layers of fibres into ordinary PBR textures.
#pragma once

#include "export/common/atlas.hpp"
#include "export/common/pictures.hpp"

namespace feltbake {

/// The RGB textures of an engine's stock PBR material, with the fibres flattened into them.
struct FlatFelt {
  ByteImage baseColor;
  ByteImage normal;              ///< Excludes the slopes that the mesh already has.
  ByteImage occlusionRoughness;  ///< Occlusion in red, roughness in green and metalness 0 in blue.
  ByteImage anisotropy;          ///< Direction and strength, for KHR_materials_anisotropy.
};

/// Bakes the textures, `width` texels wide. `meshSurface` is the surface that the mesh's normals
/// were built from, or null if they are smooth. `withStrays` is false if the export draws the
/// strays in another way.
FlatFelt flattenFelt(const Bake& bake, const BakedSurface* meshSurface, const Atlas& atlas,
                     int width, bool withStrays);

/// Tints `albedo` for a fibre with sky visibility `sky`, as depthColor() in shaders/felt.glsl does.
LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky);
/// Returns fibreColor() with the micro-shadowing baked in, which a stock material cannot compute.
LinearColor litFibreColor(const Material& material, const LinearColor& albedo, float sky);

}  // namespace feltbake
