#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "config/describe.hpp"
#include "config/load.hpp"
#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  // `extends` would open whatever file the input names.
  if (formatJson(parseJson(input)).find("extends") != std::string::npos) return;
  ConfigBuilder builder;
  builder.applyText(input, "fuzz", "");
  const std::string first = formatConfig(builder.build());
  ConfigBuilder again;
  again.applyText(asBytes(first), "again", "");
  require(formatConfig(again.build()) == first);
}
