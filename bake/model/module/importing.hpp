// The steps from Assimp's scene to a Model.
#pragma once

#include <assimp/scene.h>

#include <Eigen/Geometry>
#include <map>

#include "model/model_module.hpp"

namespace feltbake::importing {

using Transform = Eigen::Affine3d;

inline Transform toTransform(const aiMatrix4x4& m) {
  Transform transform = Transform::Identity();
  for (unsigned row = 0; row < 3; ++row)
    for (unsigned column = 0; column < 4; ++column) transform(row, column) = m[row][column];
  return transform;
}

/// Whether it is a file to read; either way `file` lists it.
bool findInput(const fs::path& path, ModelFile& file);

/// How a mesh's UVs lead to its material's image. As in Assimp, v runs up.
struct ImagePlacement {
  unsigned channel = 0;
  aiUVTransform transform;
};

/// Adds materials to the model, with their images, as meshes need them.
class MaterialReader {
 public:
  MaterialReader(const aiScene& scene, ModelFormat format, fs::path folder, ModelFile& file)
      : scene_(scene), format_(format), folder_(std::move(folder)), file_(file) {}

  /// The place in the model's materials of that of `mesh`, which is added if it is new.
  std::pair<std::uint32_t, ImagePlacement> read(const aiMesh& mesh);

 private:
  int imageNamed(const std::string& name);
  Bytes loadImage(std::string name);
  void readImage(const aiMaterial& from, ModelMaterial& material, ImagePlacement& placement);

  const aiScene& scene_;
  ModelFormat format_;
  fs::path folder_;
  ModelFile& file_;
  std::map<std::string, int> images_;
  std::map<std::tuple<unsigned, bool, bool>, std::pair<std::uint32_t, ImagePlacement>> known_;
};

}  // namespace feltbake::importing
