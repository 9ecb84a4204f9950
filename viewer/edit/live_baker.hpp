#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "edit/preview.hpp"

namespace feltbake {

/// Bakes the most recently requested config on a background thread, first as a quick draft and then
/// at full quality.
class LiveBaker {
 public:
  struct Result {
    bool isDraft = false;
    double seconds = 0;  ///< The time that the bake took.
    std::optional<Bake> bake = {};
    Preview preview = {};    ///< What the editor needs to know, apart from the textures.
    std::string error = {};  ///< The reason, if `bake` is empty.
  };

  /// Starts the thread. The thread calls `wake` when a result is ready or its work has ended.
  explicit LiveBaker(std::function<void()> wake);
  LiveBaker(const LiveBaker&) = delete;
  LiveBaker& operator=(const LiveBaker&) = delete;
  ~LiveBaker();

  /// Cancels the current bake and starts on `config`. An empty `config` only cancels.
  void request(std::optional<Config> config);
  /// Tells the baker whether the user is in the middle of a gesture, such as dragging a slider.
  /// During a gesture, each draft runs to completion so that the ball follows the slider, and the
  /// full-quality bake waits.
  void setInteracting(bool isInteracting);

  /// Removes and returns the newest result, if there is one.
  std::optional<Result> take();
  /// Returns the full-quality bake's progress from 0 to 1, which is 0 during a draft. Returns
  /// nothing when the baker is idle.
  [[nodiscard]] std::optional<double> progress() const;

 private:
  /// Runs the background thread's loop.
  void work();
  /// Runs one bake and stores its result. Returns false if it failed or was cancelled.
  bool bake(const Config& config, bool isDraft, int generation);

  std::function<void()> wake_;
  std::shared_ptr<ImageCache> imageCache_;  ///< Decal images, reused between bakes.
  mutable std::mutex mutex_;  ///< The guard for the fields from `pending_` to `isStopping_`.
  std::condition_variable changed_;
  std::optional<Config> pending_;  ///< A request that the thread has not started.
  std::optional<Result> result_;
  std::optional<double> progress_;
  int generation_ = 0;  ///< The number of requests; a bake from an earlier one is stale.
  bool isInteracting_ = false;
  bool isStopping_ = false;
  std::thread thread_;
};

}  // namespace feltbake
