#pragma once

#include <cstdlib>

#include "base/bytes.hpp"

namespace feltbake::test {

/// Each fuzz target defines this function. It may refuse its input by throwing an Error; any other
/// failure is a bug.
void fuzz(ByteView input);

/// Aborts unless the condition holds, which the fuzzer reports as a crash.
inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace feltbake::test

// Only one file of each fuzz program includes this header, so it can define the entry point.
// NOLINTNEXTLINE(misc-definitions-in-headers,readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    feltbake::test::fuzz({data, size});
  } catch (const feltbake::Error&) {
  }
  return 0;
}
