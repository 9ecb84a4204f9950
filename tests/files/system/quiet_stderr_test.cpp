#include "system/quiet_stderr.hpp"

#include <unistd.h>

#include <thread>

#include "support/bakes.hpp"

namespace feltbake::test {

TEST_CASE("QuietStderr silences only its own thread") {
  QuietStderr::install();
  const fs::path path = scratchFolder() / "stderr";
  const File log = File::create(path);
  // Redirect stderr to a file, to see what gets through.
  const int saved = ::dup(STDERR_FILENO);
  ::dup2(log.descriptor(), STDERR_FILENO);
  {
    const QuietStderr quiet;
    // This thread's text must be dropped, and the other thread's must be kept.
    std::fputs("chatter ", stderr);
    std::thread([] { fmt::print(stderr, "progress "); }).join();
  }
  std::fputs("after", stderr);
  ::dup2(saved, STDERR_FILENO);
  ::close(saved);
  CHECK(asText(readFile(path, 100)) == "progress after");
}

}  // namespace feltbake::test
