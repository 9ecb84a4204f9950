// Fuzzes our own parsing of FBX and Collada files, which runs before Assimp reads them.
#include "models.hpp"
#include "models/formats/fbx_identities.hpp"

void feltbake::test::fuzz(ByteView input) {
  importing::countColladaTriangles(asText(input));
  importing::Sources none;
  require(importing::FbxIdentities(input, none).renamedFile().size() == input.size());
}
