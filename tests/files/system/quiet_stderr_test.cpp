#include "system/quiet_stderr.hpp"

#include <thread>

#include "support/bakes.hpp"
#include "system/os.hpp"

namespace feltbake::test {

TEST_CASE("QuietStderr silences libraries, but not the program's own messages") {
  // Redirect stderr to a file, to see what gets through.
  const fs::path path = scratchFolder() / "stderr";
  const StdioStream log(std::fopen(path.string().c_str(), "wb"));
  const StdioStream saved(os::duplicateStream(stderr));
  os::redirectStream(stderr, log.get());
  QuietStderr::install();
  {
    const QuietStderr quiet;
    { const QuietStderr nested; }
    std::fputs("chatter ", stderr);
    std::thread([] { fmt::print(messageStream(), "progress "); }).join();
  }
  std::fputs("after", stderr);
  os::redirectStream(stderr, saved.get());
  os::redirectStream(messageStream(), saved.get());
  CHECK(asText(readFile(path, 100)) == "progress after");
}

}  // namespace feltbake::test
