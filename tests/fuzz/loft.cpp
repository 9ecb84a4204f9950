#include "format/loft_file.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  require(asText(encodeLoft(decodeLoft(input))) == asText(input));
}
