#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "base/stopwatch.hpp"

namespace feltbake {

/// Reports progress on standard error, as a bar on a terminal and as plain lines elsewhere. When
/// the percentage has not changed for a while, the elapsed time is shown too.
class Progress {
 public:
  /// `verb` and `subject` say what is being done, such as "baking" and the name of a folder.
  Progress(std::string verb, std::string subject, bool isQuiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Updates the progress. `fraction` runs from 0 to 1.
  void show(double fraction);

 private:
  /// Runs on `timerThread_`, and prints the elapsed time whenever output has paused for too long.
  void runTimer();
  void print(bool withElapsedTime);

  std::string verb_;
  std::string subject_;
  bool isQuiet_;
  bool isTerminal_;
  int percent_ = 0;       ///< The latest progress.
  int shownPercent_ = 0;  ///< The progress that was last printed.
  bool hasPrinted_ = false;
  bool isFinished_ = false;
  Stopwatch sinceStart_, sincePrint_;
  std::mutex mutex_;
  std::condition_variable finished_;  ///< Wakes the timer thread so that it can stop.
  std::thread timerThread_;
};

}  // namespace feltbake
