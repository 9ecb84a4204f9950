#include "cli/progress.hpp"

#include <cstdio>

#include "system/process.hpp"

namespace feltbake {

Progress::Progress(std::string subject, bool isQuiet)
    : subject_(std::move(subject)), isQuiet_(isQuiet), isTerminal_(canRedrawStderr()) {}

Progress::~Progress() {
  if (isTerminal_ && shownPercent_ > 0) std::fputs("\r\x1b[K", stderr);
}

void Progress::show(double share) {
  const int step = isTerminal_ ? 1 : 25;
  const int percent = static_cast<int>(share * 100) / step * step;
  if (isQuiet_ || percent <= shownPercent_) return;
  shownPercent_ = percent;
  if (isTerminal_) {
    fmt::print(stderr, "\rbaking [{:<25}] {:3}%", std::string(percent / 4, '#'), percent);
  } else {
    fmt::print(stderr, "baking {}: {}%\n", subject_, percent);
  }
}

}  // namespace feltbake
