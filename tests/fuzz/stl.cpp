#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  importing::countStlTriangles(asText(input));
  fuzzModel([&](importing::Sources& sources) { return readStl(input, sources); });
}
