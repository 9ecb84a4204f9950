// Fuzzes the OBJ and MTL readers, by giving the same input to both. `sources` would supply the
// files that a model refers to; here it has none.
#include "models.hpp"
#include "models/formats/mtl.hpp"

void feltbake::test::fuzz(ByteView input) {
  using namespace importing;
  fuzzModel([&](Sources& sources) {
    MtlLibrary library;
    readMtl(input, library, sources);
    countObjTriangles(asText(input));
    return readObj(input, sources);
  });
}
