// Fuzzes the STL reader. `sources` would supply the files that a model refers to; here it has none.
#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  importing::countStlTriangles(asText(input));
  fuzzModel([&](importing::Sources& sources) { return readStl(input, sources); });
}
