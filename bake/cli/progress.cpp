#include "cli/progress.hpp"

#include <cstdio>

#include "system/process.hpp"

namespace feltbake {

Progress::Progress(std::string subject, bool isQuiet)
    : subject_(std::move(subject)), isQuiet_(isQuiet), isTerminal_(canRedrawStderr()) {
  try {
    if (!isQuiet_) clock_ = std::thread([this] { keepTime(); });
  } catch (const std::system_error&) {
    // Under a limit on threads or memory, the bake goes on without a clock.
  }
}

Progress::~Progress() {
  {
    const std::scoped_lock lock(mutex_);
    isOver_ = true;
  }
  ended_.notify_one();
  if (clock_.joinable()) clock_.join();
  if (isTerminal_ && hasPrinted_) std::fputs("\r\x1b[K", stderr);
}

void Progress::show(double share) {
  const std::scoped_lock lock(mutex_);
  percent_ = static_cast<int>(share * 100);
  const int step = isTerminal_ ? 1 : 25;
  if (isQuiet_ || percent_ / step <= shownPercent_ / step) return;
  shownPercent_ = percent_ / step * step;
  print(false);
}

void Progress::keepTime() {
  const double longestSilenceSeconds = isTerminal_ ? 1 : 10;
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, std::chrono::milliseconds(250), [&] { return isOver_; })) {
    if (sincePrint_.seconds() < longestSilenceSeconds) continue;
    shownPercent_ = percent_;
    print(true);
  }
}

void Progress::print(bool withTime) {
  const std::string time = withTime ? fmt::format(" after {:.0f} s", sinceStart_.seconds()) : "";
  const std::string line =
      isTerminal_ ? fmt::format("\rbaking [{:<25}] {:3}%{}\x1b[K",
                                std::string(shownPercent_ / 4, '#'), shownPercent_, time)
                  : fmt::format("baking {}: {}%{}\n", subject_, shownPercent_, time);
  std::fputs(line.c_str(), stderr);
  hasPrinted_ = true;
  sincePrint_ = {};
}

}  // namespace feltbake
