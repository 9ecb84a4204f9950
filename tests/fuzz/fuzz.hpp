#pragma once

#include <cstdlib>

#include "base/bytes.hpp"

namespace feltbake::test {

/// Each target defines this. Refusing the input with an Error is fine; anything else is a finding.
void fuzz(ByteView input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace feltbake::test

// One file a program includes this.
// NOLINTNEXTLINE(misc-definitions-in-headers,readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    feltbake::test::fuzz({data, size});
  } catch (const feltbake::Error&) {
  }
  return 0;
}
