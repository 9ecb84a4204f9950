#include "models.hpp"

void feltbake::test::fuzz(ByteView input) {
  fuzzModel([&](importing::Sources& sources) { return readPly(input, sources); });
}
