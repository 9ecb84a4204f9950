// Reads FBX through Assimp. FbxIdentities first scans the file, and bytesWithUniqueNames() returns
// a copy of its bytes in which every node has a unique name, because Assimp matches bones by name.
#include "models/reader/assimp_scene.hpp"
#include "models/reader/readers.hpp"

namespace feltbake::importing {
namespace {

template <class T>
T metadataOr(const aiScene& scene, const std::string& key, T value) {
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(key, value);
  return value;
}

/// Returns the rows of the matrix that converts the file's axes to +Y up. kYUp is the identity.
Axes axesOf(const aiScene& scene) {
  Axes axes;
  for (int row = 0; row < 3; ++row) {
    const std::string key = std::array{"CoordAxis", "UpAxis", "FrontAxis"}[row];
    axes[row] = kYUp[std::clamp(metadataOr(scene, key, row), 0, 2)] *
                (metadataOr(scene, key + "Sign", 1) < 0 ? -1.0F : 1.0F);
  }
  return dot(cross(axes[0], axes[1]), axes[2]) != 0 ? axes : kYUp;
}

}  // namespace

Model readFbx(ByteView file, Sources& sources) {
  const FbxIdentities identities(file, sources);
  const AssimpScene scene(identities.bytesWithUniqueNames(), sources);
  // With `replace`, an image or vertex colours replace the material's colour instead of multiplying
  // it.
  ModelBuilder builder(sources, Tinting::replace);
  // The root transform is ignored, because only some releases of Assimp put the file's axes and
  // units in it.
  scene.addTo(builder, Transform::Identity(), &identities, &identities.originalNames());
  const std::string unitKey = "UnitScaleFactor";
  const auto cmPerUnit =
      metadataOr<double>(scene.get(), unitKey, metadataOr<float>(scene.get(), unitKey, 1));
  return builder.finish(/*mmPerUnit=*/10 * cmPerUnit, axesOf(scene.get()));
}

}  // namespace feltbake::importing
