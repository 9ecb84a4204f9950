#include "mesh/draw_mesh.hpp"
#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  if (isPackedModel(input))
    return fuzzModel([&](importing::Sources&) { return unpackModel(input); });
  decodeDrawMesh(input);
}
