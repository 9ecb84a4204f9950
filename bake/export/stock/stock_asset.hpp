// A bake as an engine's stock PBR material can draw it: a mesh, a fringe of cards, and textures
// into which the fibres are pressed. The glTF, USD and texture-set exports are writers of this
// asset.
#pragma once

#include "export/common/flat_felt.hpp"
#include "export/exports.hpp"
#include "export/stock/fringe.hpp"

namespace feltbake {

/// How much of the occlusion map applies. Bright felt scatters back much of the light that
/// occlusion would remove.
inline constexpr double kOcclusionStrength = 0.5;

/// What the asset needs to know about a file format.
struct StockFormat {
  // These sizes let the geometry leave room for the textures within a tier.
  std::size_t vertexBytes;      ///< One vertex of the mesh, with two triangles.
  std::size_t cardBytes;        ///< One card of the fringe.
  std::size_t strayPointBytes;  ///< One point of a stray, if ExportOptions::strays is set.
  /// The fringe's budget when the tier sets no limit, or 0 for one that grows with the textures.
  std::size_t unlimitedFringeBytes = 0;
  bool needsPowersOfTwo = false;  ///< Whether the textures' sides must be powers of two.
};

/// The textures as PNG files in the `full` tier, and as JPEG files in the others.
struct EncodedTextures {
  Bytes baseColor, normal, occlusionRoughness;
  Bytes anisotropy;  ///< Empty in a lossy tier, because it is visible only from close by.
};

class StockAsset {
 public:
  /// Builds the geometry. It opens no file if `source` is in memory and `options.name` is set.
  StockAsset(const Bake& source, const ExportOptions& options, const StockFormat& format);

  /// Computes the textures, at the width that the options and the tier allow.
  [[nodiscard]] FlatFelt textures() const { return texturesAt(textureWidth_); }
  /// Computes the textures, and encodes them at the best quality that fits in the tier beside
  /// `spentBytes` of other data. Throws if they cannot fit.
  [[nodiscard]] EncodedTextures encodedTextures(std::size_t spentBytes, bool withAnisotropy) const;

  [[nodiscard]] const Material& material() const { return bake.manifest.material; }
  /// Returns the number of triangles in the mesh and its fringe.
  [[nodiscard]] std::size_t triangles() const {
    return (mesh.indices.size() + (fringe ? fringe->cards.indices.size() : 0)) / 3;
  }
  /// Returns whether the surface is a swatch, whose textures repeat.
  [[nodiscard]] bool isSwatch() const { return surface.shape().facts.periodMm > 0; }
  /// Returns whether both sides of the mesh must be drawn, because it is a model and may be open.
  [[nodiscard]] bool isDoubleSided() const { return surface.model() != nullptr; }

 private:
  [[nodiscard]] FlatFelt texturesAt(int width) const;

  ExportOptions options_;
  int textureWidth_;

 public:
  const std::string name;
  const double metresPerMm;
  const Bake bake;     ///< The source, with a model simplified to fit the tier.
  const int segments;  ///< The number of quads around a ball.
  const BakedSurface surface;
  const Atlas atlas;
  ReliefMesh mesh;
  std::optional<Fringe> fringe;
};

}  // namespace feltbake
