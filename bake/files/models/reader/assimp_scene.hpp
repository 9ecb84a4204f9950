#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>

#include "models/formats/fbx_identities.hpp"
#include "models/formats/own_names.hpp"

namespace feltbake::importing {

/// A file as Assimp reads it. Its nodes must have names that are unique, as bones go by those.
class AssimpScene {
 public:
  /// `file` stands in for the bytes of the model's own file.
  AssimpScene(ByteView file, Sources& sources);

  [[nodiscard]] const aiScene& get() const { return *scene_; }

  /// Adds every mesh where its nodes and bones hold it. `root` stands in for the transform of the
  /// root node. `fbx` may be null, and so may `names` if Assimp's are the file's own.
  void addTo(ModelBuilder& builder, const Transform& root, const FbxIdentities* fbx,
             const OwnNames* names) const;

 private:
  Sources& sources_;
  Assimp::Importer importer_;
  const aiScene* scene_;
};

Transform toTransform(const aiMatrix4x4& matrix);

struct AssimpMaterial {
  ModelMaterial material;
  unsigned uvSet = 0;
  aiUVTransform imageFromUv;  ///< with v running up
};

AssimpMaterial readAssimpMaterial(const aiScene& scene, unsigned index, Sources& sources);

}  // namespace feltbake::importing
