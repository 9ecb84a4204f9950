// Fuzzes the reader of loft.bin, which holds the loose fibres that stand over the felt. A file that
// is accepted must encode to the same bytes.
#include "format/loft_file.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  require(asText(encodeLoft(decodeLoft(input))) == asText(input));
}
