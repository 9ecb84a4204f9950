// Replaces the feltbake_cpu library with single-threaded code. Threads in a web page need the COOP
// and COEP HTTP headers, which few servers send.
#include "base/threads.hpp"

namespace feltbake {

void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work) {
  for (std::size_t index = 0; index < count; ++index) work(index);
}

// A pipeline makes each item, and then passes it through its steps in order.
void Pipeline::run() const {
  for (std::size_t index = 0; index < count; ++index) {
    make(index);
    for (const Step& step : steps) step(index);
  }
}

std::size_t threadCount() {
  return 1;
}

// The native version keeps a waiting thread from taking unrelated tasks. One thread has none.
void runIsolated(const std::function<void()>& work) {
  work();
}

}  // namespace feltbake
