// What we read of these two before Assimp does.
#include "model/formats/fbx_identities.hpp"
#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  importing::countColladaTriangles(asText(input));
  importing::Sources none;
  require(importing::FbxIdentities(input, none).renamedFile().size() == input.size());
}
