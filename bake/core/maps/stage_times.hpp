#pragma once

#include <map>
#include <mutex>
#include <string>

#include "base/stopwatch.hpp"

namespace feltbake {

/// Records the seconds spent in each stage of a bake, summed over all threads.
/// A stage here is a step of the work, such as "loft" or "maps".
class StageTimes {
 public:
  template <class Work>
  void measure(const std::string& stage, const Work& work) {
    const Stopwatch watch;
    work();
    const std::scoped_lock lock(mutex_);
    seconds_[stage] += watch.seconds();
  }

  /// Returns the totals. Call this only after all work has finished, because it takes no lock.
  [[nodiscard]] const std::map<std::string, double>& seconds() const { return seconds_; }

 private:
  std::mutex mutex_;
  std::map<std::string, double> seconds_;
};

}  // namespace feltbake
