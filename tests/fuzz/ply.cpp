// Fuzzes the PLY reader. `sources` would supply the files that a model refers to; here it has none.
#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  fuzzModel([&](importing::Sources& sources) { return readPly(input, sources); });
}
