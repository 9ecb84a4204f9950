// Fuzzes our own parsing of FBX and Collada files, which runs before Assimp reads them.
#include "models.hpp"
#include "models/formats/fbx_identities.hpp"

void feltbake::test::fuzz(ByteView input) {
  importing::countColladaTriangles(asText(input));
  // A Sources tracks the other files that a model refers to, such as its images.
  importing::Sources noOtherFiles;
  // bytesWithUniqueNames() returns the file's bytes with each node's name replaced by a unique
  // number.
  require(importing::FbxIdentities(input, noOtherFiles).bytesWithUniqueNames().size() ==
          input.size());
}
