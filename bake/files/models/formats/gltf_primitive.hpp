#pragma once

#include "models/formats/formats.hpp"
#include "models/formats/gltf_accessor.hpp"
#include "models/formats/gltf_material.hpp"
#include "models/formats/gltf_nodes.hpp"

namespace feltbake::importing {

/// Returns the number of triangles that a primitive declares, without reading any buffer.
std::uint64_t countTriangles(const GltfFile& file, const Field& primitive);

/// A glTF mesh primitive: a set of triangles that share one material.
class GltfPrimitive {
 public:
  /// `morphWeights` is the `weights` array of the node or of its mesh. `material` must outlive this
  /// object.
  GltfPrimitive(GltfFile& file, const Field& primitive, const Field& morphWeights,
                const GltfMaterial& material, const DracoDecoder& decodeDraco);

  /// Adds the triangles to `builder`. They are skinned by `joints`, or transformed by `pose` if
  /// there is no skin. `material` is an index from ModelBuilder::addMaterial().
  void addTo(ModelBuilder& builder, std::uint32_t material, const Pose& pose,
             const std::vector<Pose>& joints) const;

 private:
  /// A vertex attribute, together with its morph targets that have a non-zero weight.
  struct Attribute {
    Accessor base;
    std::vector<std::pair<double, Accessor>> targets;  ///< Each morph target, after its weight.

    [[nodiscard]] Accessor::Element operator[](std::uint64_t vertex) const;
  };

  [[nodiscard]] std::optional<Attribute> attribute(const std::string& name) const;
  /// Returns the vertex index at position `corner` of the primitive's index list.
  [[nodiscard]] std::uint64_t vertexAt(std::uint64_t corner) const;
  /// Returns a vertex's attributes after morphing, but before any skin or node has moved it.
  [[nodiscard]] Corner bindPoseCorner(std::uint64_t vertex) const;
  void applySkin(Corner& corner, std::uint64_t vertex, const std::vector<Pose>& joints) const;

  GltfFile& file_;
  Field field_;
  Field morphWeights_;
  const GltfMaterial& material_;
  std::optional<DracoMesh> draco_;
  std::optional<Accessor> indices_;
  /// `uvs_` is TEXCOORD_0, and `imageUvs_` is the set that the base colour texture uses.
  std::optional<Attribute> positions_, normals_, colors_, uvs_, imageUvs_;
  std::vector<std::pair<Attribute, Attribute>> skin_;  ///< Each JOINTS_n with its WEIGHTS_n.
  std::uint64_t cornerCount_ = 0;  ///< The number of indices, or else of vertices.
};

}  // namespace feltbake::importing
