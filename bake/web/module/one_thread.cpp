// Replaces the feltbake_cpu library with single-threaded code. Threads in a web page need the COOP
// and COEP HTTP headers, which few servers send.
#include "base/threads.hpp"

namespace feltbake {

void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work) {
  for (std::size_t index = 0; index < count; ++index) work(index);
}

void Pipeline::run() const {
  for (std::size_t index = 0; index < count; ++index) {
    make(index);
    for (const Step& step : steps) step(index);
  }
}

std::size_t threadCount() {
  return 1;
}

void runIsolated(const std::function<void()>& work) {
  work();
}

}  // namespace feltbake
