// Fuzzes the config parser. A config that is accepted must survive formatting and parsing again.
#include "config/describe.hpp"
#include "config/load.hpp"
#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  ConfigBuilder builder;
  builder.applyText(input, "fuzz", "");
  const std::string first = formatConfig(builder.build());
  ConfigBuilder again;
  again.applyText(asBytes(first), "again", "");
  require(formatConfig(again.build()) == first);
}
