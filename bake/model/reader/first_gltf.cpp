#include "model/reader/assimp_scene.hpp"
#include "model/reader/readers.hpp"

namespace feltbake::importing {

Model readFirstGltf(ByteView file, Sources& sources) {
  const AssimpScene scene(file, sources);
  ModelBuilder builder(sources, Tinting::replace);
  scene.addTo(builder, toTransform(scene.get().mRootNode->mTransformation), nullptr);
  return builder.finish(kMmPerMetre, kYUp);
}

}  // namespace feltbake::importing
