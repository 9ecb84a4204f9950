#pragma once

#include "surface/mesh/mesh_surface.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// Decodes a material's image, and shrinks it so that no side is longer than `longestSide`.
FloatImage decodeImageOf(const ModelMaterial& material, const Model& model,
                         const MeshServices& services, int longestSide);
/// Samples `image`, which is the material's image at any resolution, with the material's wrap
/// modes.
std::array<float, 4> sampleImageOf(const ModelMaterial& material, const FloatImage& image,
                                   const Vector2f& uv);

/// Evaluates a model's own colours, and which of its parts have no felt.
class Paint {
 public:
  /// Throws if an image cannot be decoded.
  Paint(const Model& model, const WorkMesh& mesh, const MeshConfig& config,
        const MeshServices& services);

  /// Fills in, for each site (surface point), the colour that dyes the felt, whether the site is
  /// bare of felt, and if so its colour and roughness. Images are filtered to a footprint of
  /// `texelMm`.
  void apply(const Shape& shape, const Sites& sites, double texelMm,
             ModelAppearance& appearance) const;

 private:
  struct PaintMaterial {
    ModelMaterial material;
    bool isBare = false;    ///< Whether the material has no felt.
    bool dyesFelt = false;  ///< Whether the material's colour replaces the felt's.
    std::shared_ptr<std::vector<FloatImage>> mips = {};  ///< Largest first; null if unused.
  };
  struct PaintVertex {
    Vector2f imageUv;
    Vector3f color;
  };

  /// Samples the smallest mip level that has at least `wantedPixels` pixels.
  static std::array<float, 4> sample(const PaintMaterial& paint, const Vector2f& uv,
                                     double wantedPixels);

  std::vector<PaintMaterial> materials_;
  std::vector<std::uint32_t> materialOf_;  ///< Each triangle's index into `materials_`.
  std::vector<PaintVertex> vertices_;
};

}  // namespace feltbake::meshing
