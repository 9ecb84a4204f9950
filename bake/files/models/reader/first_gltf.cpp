// Reads glTF 1.0 through Assimp.
#include "models/reader/assimp_scene.hpp"
#include "models/reader/readers.hpp"

namespace feltbake::importing {

Model readGltf1(ByteView file, Sources& sources) {
  return withErrorContext("it is glTF 1, of which less is read than of glTF 2", [&] {
    const AssimpScene scene(file, sources);
    // With `replace`, an image or vertex colours replace the material's colour instead of
    // multiplying it.
    ModelBuilder builder(sources, Tinting::replace);
    scene.addTo(builder, toTransform(scene.get().mRootNode->mTransformation), /*fbx=*/nullptr,
                /*names=*/nullptr);
    return builder.finish(kMmPerMetre, kYUp);
  });
}

}  // namespace feltbake::importing
