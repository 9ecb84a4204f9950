#pragma once

namespace feltbake {

/// While any of these lives, what its own thread prints to `stderr` goes nowhere. For libraries
/// that print a failure which we then report ourselves.
class QuietStderr {
 public:
  /// Replaces `stderr` with a filter, without which these do nothing. Call it before any thread
  /// starts.
  static void install();

  QuietStderr();
  QuietStderr(const QuietStderr&) = delete;
  QuietStderr& operator=(const QuietStderr&) = delete;
  ~QuietStderr();
};

}  // namespace feltbake
