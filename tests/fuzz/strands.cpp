// Fuzzes the reader of strays.bin, which holds single fibres (strands) as polylines. A file that is
// accepted must encode to the same bytes.
#include "format/strand_file.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  require(asText(encodeStrands(decodeStrands(input))) == asText(input));
}
