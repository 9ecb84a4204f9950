#pragma once

#include "models/formats/gltf_file.hpp"
#include "models/formats/model_builder.hpp"

namespace feltbake::importing {

/// Where a node stands when no animation plays.
struct Pose {
  Transform world = Transform::Identity();
  std::uint32_t body = 0;               ///< as in ModelVertex
  std::uint32_t part = meshing::kNone;  ///< by ModelBuilder::addPart()
};

/// The nodes of a glTF file's default scene.
class GltfNodes {
 public:
  /// Adds a part to `builder` for each that has a name.
  GltfNodes(GltfFile& file, Sources& sources, ModelBuilder& builder);

  /// Those that show a mesh.
  [[nodiscard]] const std::vector<std::pair<Field, Pose>>& drawn() const { return drawn_; }
  /// For each joint of a node's skin, what takes a vertex to the world; none if it has no skin.
  [[nodiscard]] std::vector<Pose> jointsOf(const Field& node) const;

 private:
  void place(std::uint64_t root, bool isDrawn, ModelBuilder& builder);

  GltfFile& file_;
  Field nodes_;
  std::vector<bool> moves_;
  std::vector<std::optional<Pose>> poses_;
  std::vector<std::pair<Field, Pose>> drawn_;
  std::uint64_t placed_ = 0;
};

/// How many copies of its mesh a node draws, by EXT_mesh_gpu_instancing.
std::uint64_t countInstances(const GltfFile& file, const Field& node);
/// Visits what takes each copy to the node's own space.
void forEachInstance(GltfFile& file, const Field& node,
                     const std::function<void(const Transform&)>& visit);

}  // namespace feltbake::importing
