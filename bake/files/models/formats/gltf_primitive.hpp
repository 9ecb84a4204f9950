#pragma once

#include "models/formats/formats.hpp"
#include "models/formats/gltf_accessor.hpp"
#include "models/formats/gltf_material.hpp"
#include "models/formats/gltf_nodes.hpp"

namespace feltbake::importing {

/// How many triangles a primitive says that it has. It reads no buffer.
std::uint64_t countTriangles(const GltfFile& file, const Field& primitive);

/// The triangles of a glTF mesh that have one material.
class GltfPrimitive {
 public:
  /// `morphWeights` is the node's list or the mesh's. `material` must outlive this.
  GltfPrimitive(GltfFile& file, const Field& primitive, const Field& morphWeights,
                const GltfMaterial& material, const DracoDecoder& decodeDraco);

  /// Adds them as `joints` hold them or, without a skin, at `pose`.
  void addTo(ModelBuilder& builder, std::uint32_t material, const Pose& pose,
             const std::vector<Pose>& joints) const;

 private:
  /// With the morph targets that have a weight.
  struct Attribute {
    Accessor base;
    std::vector<std::pair<double, Accessor>> targets;

    [[nodiscard]] Accessor::Element operator[](std::uint64_t vertex) const;
  };

  [[nodiscard]] std::optional<Attribute> attribute(const std::string& name) const;
  [[nodiscard]] std::uint64_t vertexAt(std::uint64_t corner) const;
  [[nodiscard]] Corner restingCorner(std::uint64_t vertex) const;
  void applySkin(Corner& corner, std::uint64_t vertex, const std::vector<Pose>& joints) const;

  GltfFile& file_;
  Field field_;
  Field morphWeights_;
  const GltfMaterial& material_;
  std::optional<DracoMesh> draco_;
  std::optional<Accessor> indices_;
  std::optional<Attribute> positions_, normals_, colors_, uvs_, imageUvs_;
  std::vector<std::pair<Attribute, Attribute>> skin_;  ///< joints and weights, four at a time
  std::uint64_t corners_ = 0;
};

}  // namespace feltbake::importing
