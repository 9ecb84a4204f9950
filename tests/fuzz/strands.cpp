#include "format/strand_file.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  require(asText(encodeStrands(decodeStrands(input))) == asText(input));
}
