#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "base/stopwatch.hpp"

namespace feltbake {

/// Progress on standard error: a bar that redraws itself on a terminal, plain lines elsewhere.
/// While the share stands still, it shows the time that has passed.
class Progress {
 public:
  Progress(std::string subject, bool isQuiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(double share);

 private:
  void keepTime();
  void print(bool withTime);

  std::string subject_;
  bool isQuiet_;
  bool isTerminal_;
  int percent_ = 0;
  int shownPercent_ = 0;
  bool hasPrinted_ = false;
  bool isOver_ = false;
  Stopwatch sinceStart_, sincePrint_;
  std::mutex mutex_;
  std::condition_variable ended_;
  std::thread clock_;
};

}  // namespace feltbake
