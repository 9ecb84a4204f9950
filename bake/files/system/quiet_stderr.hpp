#pragma once

namespace feltbake {

/// Discards what the current thread prints to `stderr` for the lifetime of this object. Use it
/// around libraries that print a failure which feltbake then reports itself.
class QuietStderr {
 public:
  /// Replaces `stderr` with a filtering stream, without which QuietStderr has no effect. Call it
  /// before any other thread starts.
  static void install();

  QuietStderr();
  QuietStderr(const QuietStderr&) = delete;
  QuietStderr& operator=(const QuietStderr&) = delete;
  ~QuietStderr();
};

}  // namespace feltbake
