#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "edit/preview.hpp"

namespace feltbake {

/// Bakes the latest config on a thread of its own: a draft, and then in full.
class LiveBaker {
 public:
  struct Result {
    bool isDraft = false;
    double seconds = 0;
    std::optional<Bake> bake = {};
    Preview preview = {};
    std::string error = {};  ///< if there is no bake
  };

  /// `wake` is called from that thread whenever there is a result to take.
  explicit LiveBaker(std::function<void()> wake);
  LiveBaker(const LiveBaker&) = delete;
  LiveBaker& operator=(const LiveBaker&) = delete;
  ~LiveBaker();

  /// Cancels the bake under way; an empty `config` does only that.
  void request(std::optional<Config> config);
  /// While a slider is held, each draft is finished, so that the ball follows it, and none is
  /// refined.
  void hold(bool isHeld);

  /// The newest result, once.
  std::optional<Result> take();
  /// From 0 to 1; nothing once all is baked.
  [[nodiscard]] std::optional<double> progress() const;

 private:
  void work();
  /// False if it failed or was cancelled.
  bool bake(const Config& config, bool isDraft, int generation);

  std::function<void()> wake_;
  std::shared_ptr<PictureCache> pictures_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Config> wanted_;
  std::optional<Result> result_;
  std::optional<double> progress_;
  int generation_ = 0;
  bool isHeld_ = false;
  bool isOver_ = false;
  std::thread thread_;
};

}  // namespace feltbake
