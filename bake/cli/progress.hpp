#pragma once

#include <string>

namespace feltbake {

/// Progress on standard error: a bar that redraws itself on a terminal, plain lines elsewhere.
class Progress {
 public:
  Progress(std::string subject, bool isQuiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(double share);

 private:
  std::string subject_;
  bool isQuiet_;
  bool isTerminal_;
  int shownPercent_ = 0;
};

}  // namespace feltbake
