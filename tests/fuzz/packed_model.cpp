// Fuzzes the readers of a bake's two binary meshes: the packed copy of the source model, and the
// mesh that is drawn.
#include "models.hpp"
#include "surface/mesh/draw_mesh.hpp"

void feltbake::test::fuzz(ByteView input) {
  if (isPackedModel(input))
    return fuzzModel([&](importing::Sources&) { return unpackModel(input); });
  decodeDrawMesh(input);
}
