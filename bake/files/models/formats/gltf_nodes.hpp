#pragma once

#include "models/formats/gltf_file.hpp"
#include "models/formats/model_builder.hpp"

namespace feltbake::importing {

/// A node's state when no animation is playing.
struct Pose {
  Transform world = Transform::Identity();  ///< From the node's space to the scene's.
  std::uint32_t body = 0;  ///< The ID of the joint or animated node that moves it; 0 for none.
  std::uint32_t part = meshing::kNone;  ///< The innermost named node ("part") that holds it.
};

/// The nodes of a glTF file's default scene.
class GltfNodes {
 public:
  /// Adds a part to `builder` for each node that has a name.
  GltfNodes(GltfFile& file, Sources& sources, ModelBuilder& builder);

  /// Returns the visible nodes that have a mesh, with their poses.
  [[nodiscard]] const std::vector<std::pair<Field, Pose>>& drawn() const { return drawn_; }
  /// Returns each joint's skinning matrix, from bind space to world space. The result is empty if
  /// the node has no skin.
  [[nodiscard]] std::vector<Pose> jointsOf(const Field& node) const;

 private:
  /// Computes the poses of the node with index `root` and its descendants. `isDrawn` is false for
  /// nodes outside the default scene.
  void poseSubtree(std::uint64_t root, bool isDrawn, ModelBuilder& builder);

  GltfFile& file_;
  Field nodes_;
  std::vector<bool> isAnimated_;  ///< Whether each node is a joint or an animation's target.
  std::vector<std::optional<Pose>> poses_;
  std::vector<std::pair<Field, Pose>> drawn_;
  std::uint64_t visitedChildren_ = 0;  ///< A count that is limited, to stop at a cycle of nodes.
};

/// Returns how many instances of its mesh a node draws (EXT_mesh_gpu_instancing).
std::uint64_t countInstances(const GltfFile& file, const Field& node);
/// Visits the transform from each instance's space to the node's space.
void forEachInstance(GltfFile& file, const Field& node,
                     const std::function<void(const Transform&)>& visit);

}  // namespace feltbake::importing
