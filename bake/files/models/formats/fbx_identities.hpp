// Recovers the information that Assimp loses from an FBX file. Assimp matches bones to nodes by
// name, although names need not be unique, and it drops the weights of blend shapes.
#pragma once

#include "models/formats/model_builder.hpp"
#include "models/formats/own_names.hpp"

namespace feltbake::importing {

class FbxIdentities {
 public:
  /// Scans the file. Throws as soon as the triangle limit is exceeded.
  FbxIdentities(ByteView file, Sources& sources);

  /// Returns a copy of the file's contents in which each node and blend shape has a unique number
  /// as its name.
  [[nodiscard]] const Bytes& bytesWithUniqueNames() const { return bytesWithUniqueNames_; }
  [[nodiscard]] const OriginalNames& originalNames() const { return originalNames_; }

  // The next two functions take those numeric names.

  /// Returns a blend shape's weight, from 0 to 1.
  [[nodiscard]] double shapeWeight(std::string_view shape) const;
  /// Returns the bind-pose transform from the space of a mesh's node to the space of one of its
  /// bones.
  [[nodiscard]] std::optional<Transform> boneFromMesh(std::string_view bone,
                                                      std::string_view meshNode) const;

 private:
  Bytes bytesWithUniqueNames_;
  OriginalNames originalNames_;
  std::map<std::size_t, double> shapeWeights_;
  /// The bind-pose transforms, keyed by (bone, mesh node).
  std::map<std::pair<std::size_t, std::size_t>, Transform> bindTransforms_;
};

}  // namespace feltbake::importing
