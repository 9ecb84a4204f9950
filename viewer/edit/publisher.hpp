#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <optional>

#include "config/load.hpp"

namespace feltbake {

/// What the Bake and Export buttons do, on a thread of its own.
class Publisher {
 public:
  struct Outcome {
    std::string message;
    bool hasFailed = false;
  };

  /// Bakes into `folder` as `feltbake bake` does; then exports that, unless `engine` is empty.
  struct Job {
    Config config;
    std::vector<fs::path> configFiles;  ///< as in a BakeRequest
    fs::path folder;
    std::string engine;
    std::string tier;
  };

  Publisher() = default;
  Publisher(const Publisher&) = delete;
  Publisher& operator=(const Publisher&) = delete;
  /// Cancels a bake, which leaves its folder as it was.
  ~Publisher() { isCancelled_ = true; }

  static Names engines();
  /// Empty for an engine that has none.
  static Names tiersOf(const std::string& engine);
  /// Where an export of the bake in `folder` goes.
  static fs::path outputOf(const fs::path& folder, const std::string& engine);

  /// While it is busy, the job waits its turn, in place of any that waits for the same output.
  void request(Job job);
  [[nodiscard]] bool isBusy() const { return job_.valid(); }
  [[nodiscard]] double progress() const { return progress_; }
  /// Once for each job, when it has ended. That starts the next.
  std::optional<Outcome> take();

 private:
  void startNext();
  std::string run(const Job& job);

  std::deque<Job> waiting_;
  std::atomic<double> progress_ = 0;
  std::atomic<bool> isCancelled_ = false;
  std::future<std::string> job_;
};

}  // namespace feltbake
