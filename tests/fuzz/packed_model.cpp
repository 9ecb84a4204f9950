#include "models.hpp"
#include "surface/mesh/draw_mesh.hpp"

void feltbake::test::fuzz(ByteView input) {
  if (isPackedModel(input))
    return fuzzModel([&](importing::Sources&) { return unpackModel(input); });
  decodeDrawMesh(input);
}
