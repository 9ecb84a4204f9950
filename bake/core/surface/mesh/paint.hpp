#pragma once

#include "surface/mesh/mesh_surface.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// A material's image, with no side longer than `longestSide`.
FloatImage decodeImageOf(const ModelMaterial& material, const Model& model,
                         const MeshServices& services, int longestSide);
/// `image` is the material's, at any size.
std::array<float, 4> sampleImageOf(const ModelMaterial& material, const FloatImage& image,
                                   const Vector2f& uv);

/// The model's own colours, and which of its parts stay bare.
class Paint {
 public:
  /// Throws if an image is bad.
  Paint(const Model& model, const WorkMesh& mesh, const MeshConfig& config,
        const MeshServices& services);

  /// Fills in the dye and what is bare.
  void apply(const Shape& shape, const Sites& sites, double texelMm, OwnLook& look) const;

 private:
  struct Coat {
    ModelMaterial material;
    bool isBare = false;
    bool dyes = false;
    std::shared_ptr<std::vector<FloatImage>> mips = {};  ///< largest first; null if unused
  };
  struct Corner {
    Vector2f imageUv;
    Vector3f color;
  };

  /// From the smallest mip that has `wantedPixels`.
  static std::array<float, 4> sample(const Coat& coat, const Vector2f& uv, double wantedPixels);

  std::vector<Coat> coats_;
  std::vector<std::uint32_t> coatOf_;
  std::vector<Corner> corners_;
};

}  // namespace feltbake::meshing
