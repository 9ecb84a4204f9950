// What Assimp loses of an FBX file. It matches bones to nodes by name, which need not be unique,
// and it drops the weights of blend shapes.
#pragma once

#include "models/formats/model_builder.hpp"
#include "models/formats/own_names.hpp"

namespace feltbake::importing {

class FbxIdentities {
 public:
  /// Throws past the limit on triangles, having read little.
  FbxIdentities(ByteView file, Sources& sources);

  /// The file, with a number of its own for the name of each node and each blend shape.
  [[nodiscard]] const Bytes& renamedFile() const { return renamed_; }
  [[nodiscard]] const OwnNames& ownNames() const { return ownNames_; }

  // These take the new names.
  /// From 0 to 1.
  [[nodiscard]] double shapeWeight(std::string_view shape) const;
  /// What takes the space of the node that holds a mesh to that of one of its bones, when bound.
  [[nodiscard]] std::optional<Transform> boneFromMesh(std::string_view bone,
                                                      std::string_view meshNode) const;

 private:
  Bytes renamed_;
  OwnNames ownNames_;
  std::map<std::size_t, double> shapeWeights_;
  std::map<std::pair<std::size_t, std::size_t>, Transform> binds_;  ///< by bone and mesh node
};

}  // namespace feltbake::importing
