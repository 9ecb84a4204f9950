// Prints a job's progress on standard error. `percent_` is the latest value, and `shownPercent_`
// is the last one printed. A timer thread adds the elapsed time when nothing has been printed for a
// while.
#include "system/progress.hpp"

#include <cstdio>

#include "system/os.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {

Progress::Progress(std::string verb, std::string subject, bool isQuiet)
    : verb_(std::move(verb)),
      subject_(std::move(subject)),
      isQuiet_(isQuiet),
      isTerminal_(os::isAnsiTerminal(messageStream())) {
  try {
    if (!isQuiet_) timerThread_ = std::thread([this] { runTimer(); });
  } catch (const std::system_error&) {
    // If a resource limit prevents the thread from starting, the job continues without showing the
    // elapsed time.
  }
}

Progress::~Progress() {
  {
    const std::scoped_lock lock(mutex_);
    isFinished_ = true;
  }
  finished_.notify_one();
  if (timerThread_.joinable()) timerThread_.join();
  // The escape sequence erases the progress bar.
  if (isTerminal_ && hasPrinted_) std::fputs("\r\x1b[K", messageStream());
}

void Progress::show(double fraction) {
  const std::scoped_lock lock(mutex_);
  percent_ = static_cast<int>(fraction * 100);
  // A terminal shows every percent, whereas a log gets one line for each quarter.
  const int stepPercent = isTerminal_ ? 1 : 25;
  if (isQuiet_ || percent_ / stepPercent <= shownPercent_ / stepPercent) return;
  shownPercent_ = percent_ / stepPercent * stepPercent;
  print(/*withElapsedTime=*/false);
}

void Progress::runTimer() {
  const double maxSilenceSeconds = isTerminal_ ? 1 : 10;
  std::unique_lock lock(mutex_);
  while (!finished_.wait_for(lock, std::chrono::milliseconds(250), [&] { return isFinished_; })) {
    if (sincePrint_.seconds() < maxSilenceSeconds) continue;
    shownPercent_ = percent_;
    print(/*withElapsedTime=*/true);
  }
}

void Progress::print(bool withElapsedTime) {
  const std::string time =
      withElapsedTime ? fmt::format(" after {:.0f} s", sinceStart_.seconds()) : "";
  // The bar is 25 characters wide, so each character stands for 4%.
  const std::string line =
      isTerminal_ ? fmt::format("\r{} [{:<25}] {:3}%{}\x1b[K", verb_,
                                std::string(shownPercent_ / 4, '#'), shownPercent_, time)
                  : fmt::format("{} {}: {}%{}\n", verb_, subject_, shownPercent_, time);
  std::fputs(line.c_str(), messageStream());
  hasPrinted_ = true;
  sincePrint_ = {};
}

}  // namespace feltbake
