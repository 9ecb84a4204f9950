#pragma once

#include <cstdio>

namespace feltbake {

/// Returns the stream for the program's own progress, notes and errors. It is standard error, but
/// QuietStderr does not silence it.
std::FILE* messageStream();

/// Discards what is printed to `stderr` for the lifetime of this object. Use it around libraries
/// that print a failure which feltbake then reports itself.
class QuietStderr {
 public:
  /// Separates messageStream() from `stderr`, without which QuietStderr has no effect. Call it
  /// before any other thread starts.
  static void install();

  QuietStderr();
  QuietStderr(const QuietStderr&) = delete;
  QuietStderr& operator=(const QuietStderr&) = delete;
  ~QuietStderr();
};

}  // namespace feltbake
