#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <optional>

#include "config/load.hpp"

namespace feltbake {

/// Runs the jobs of the Bake and Export buttons one at a time, on a background thread.
class Publisher {
 public:
  struct Outcome {
    std::string message;
    bool hasFailed = false;
  };

  /// Describes a bake into `folder`, as by `feltbake bake`, followed by an export unless `engine`
  /// is empty.
  struct Job {
    Config config;
    std::vector<fs::path> configFiles;  ///< The config's own file and those that it extends.
    fs::path folder;
    std::string engine;
    std::string tier;  ///< The name of the export's quality tier.
  };

  Publisher() = default;
  Publisher(const Publisher&) = delete;
  Publisher& operator=(const Publisher&) = delete;
  /// Cancels any running bake, which leaves the bake's folder unchanged.
  ~Publisher() { isCancelled_ = true; }

  /// Returns the names of the export targets, such as "gltf".
  static Names engines();
  /// Returns the names of an engine's quality tiers, which is empty if it has none.
  static Names tiersOf(const std::string& engine);
  /// Returns the path to which the bake in `folder` is exported for `engine`.
  static fs::path outputOf(const fs::path& folder, const std::string& engine);

  /// Starts the job, or queues it if another is running. The job replaces any queued one with the
  /// same output.
  void request(Job job);
  [[nodiscard]] bool isBusy() const { return job_.valid(); }
  [[nodiscard]] double progress() const { return progress_; }
  /// Returns the outcome of a job that has ended, once only, and starts the next queued job.
  std::optional<Outcome> take();

 private:
  void startNext();
  /// Runs the job on the calling thread, and returns the message to show.
  std::string run(const Job& job);

  std::deque<Job> queue_;
  std::atomic<double> progress_ = 0;
  std::atomic<bool> isCancelled_ = false;
  std::future<std::string> job_;
};

}  // namespace feltbake
