// Fuzzes the OBJ and MTL readers, by giving the same input to both.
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
