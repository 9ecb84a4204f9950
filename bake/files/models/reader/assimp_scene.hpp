#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>

#include "models/formats/fbx_identities.hpp"
#include "models/formats/own_names.hpp"

namespace feltbake::importing {

/// A model file that Assimp has loaded. Its nodes must have unique names, because bones refer to
/// nodes by name.
class AssimpScene {
 public:
  /// Loads `file` in place of the model's file on disk, so the caller can edit the bytes first.
  AssimpScene(ByteView file, Sources& sources);

  [[nodiscard]] const aiScene& get() const { return *scene_; }

  /// Adds every mesh to `builder`, posed by its nodes and bones. `root` replaces the root node's
  /// transform. `fbx` holds an FBX file's bind matrices and blend shape weights, and is null for
  /// other formats. `names` is null if Assimp's names are the original ones.
  void addTo(ModelBuilder& builder, const Transform& root, const FbxIdentities* fbx,
             const OriginalNames* names) const;

 private:
  Sources& sources_;
  Assimp::Importer importer_;
  const aiScene* scene_;
};

Transform toTransform(const aiMatrix4x4& matrix);

struct AssimpMaterial {
  ModelMaterial material;
  unsigned uvSet = 0;         ///< The UV channel that the base colour texture uses.
  aiUVTransform imageFromUv;  ///< Applies to Assimp's UVs, in which v increases upward.
};

AssimpMaterial readAssimpMaterial(const aiScene& scene, unsigned index, Sources& sources);

}  // namespace feltbake::importing
