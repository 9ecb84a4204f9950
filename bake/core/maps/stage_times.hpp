#pragma once

#include <map>
#include <mutex>
#include <string>

#include "base/stopwatch.hpp"

namespace feltbake {

/// Seconds spent in each stage of a bake, summed over the threads that share it.
class StageTimes {
 public:
  template <class Work>
  void measure(const std::string& stage, const Work& work) {
    const Stopwatch watch;
    work();
    const std::scoped_lock lock(mutex_);
    seconds_[stage] += watch.seconds();
  }

  /// Once all work is over.
  [[nodiscard]] const std::map<std::string, double>& seconds() const { return seconds_; }

 private:
  std::mutex mutex_;
  std::map<std::string, double> seconds_;
};

}  // namespace feltbake
