#pragma once

#include <atomic>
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

  Publisher() = default;
  Publisher(const Publisher&) = delete;
  Publisher& operator=(const Publisher&) = delete;
  /// Cancels a bake, which leaves its folder as it was.
  ~Publisher() { isCancelled_ = true; }

  static Names engines();
  /// Where an export of the bake in `folder` goes.
  static fs::path outputOf(const fs::path& folder, const std::string& engine);

  /// Bakes into `folder` as `feltbake bake` does; then exports that, unless `engine` is empty.
  void start(const Config& config, const fs::path& folder, const std::string& engine);
  [[nodiscard]] bool isBusy() const { return job_.valid(); }
  [[nodiscard]] double progress() const { return progress_; }
  /// Once, when it has ended.
  std::optional<Outcome> take();

 private:
  std::atomic<double> progress_ = 0;
  std::atomic<bool> isCancelled_ = false;
  std::future<std::string> job_;
};

}  // namespace feltbake
