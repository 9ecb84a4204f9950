// Bakes the editor's config on a background thread, first as a coarse draft and then at full
// quality. Each request increments `generation_`, which marks the bakes of earlier requests as
// stale. `isInteracting_` is true during a gesture such as a slider's drag, when drafts run to
// completion and the full bake waits. `wake_` wakes the window's event loop.
#include "edit/live_baker.hpp"

#include <utility>

#include "baker/baker.hpp"
#include "base/stopwatch.hpp"
#include "config/describe.hpp"

namespace feltbake {

LiveBaker::LiveBaker(std::function<void()> wake)
    : wake_(std::move(wake)),
      imageCache_(std::make_shared<ImageCache>()),
      thread_([this] { work(); }) {}

LiveBaker::~LiveBaker() {
  {
    const std::scoped_lock lock(mutex_);
    isStopping_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void LiveBaker::request(std::optional<Config> config) {
  const std::scoped_lock lock(mutex_);
  pending_ = std::move(config);
  progress_ = pending_ ? std::optional(0.0) : std::nullopt;
  ++generation_;
  changed_.notify_one();
}

void LiveBaker::setInteracting(bool isInteracting) {
  const std::scoped_lock lock(mutex_);
  isInteracting_ = isInteracting;
  changed_.notify_one();
}

std::optional<LiveBaker::Result> LiveBaker::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(result_, std::nullopt);
}

std::optional<double> LiveBaker::progress() const {
  const std::scoped_lock lock(mutex_);
  return progress_;
}

void LiveBaker::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return isStopping_ || pending_; });
    if (isStopping_ || !pending_) return;
    const Config config = std::move(*pending_);
    pending_.reset();
    const int generation = generation_;
    // A config that is no larger than its draft is baked only once, at full quality.
    // formatConfig() writes every key as JSON, so comparing its results compares the configs.
    const bool isSameAsDraft = formatConfig(draftOf(config)) == formatConfig(config);
    lock.unlock();
    const bool needsFullBake = bake(config, !isSameAsDraft, generation) && !isSameAsDraft;
    lock.lock();
    if (needsFullBake)
      changed_.wait(lock,
                    [&] { return isStopping_ || generation_ != generation || !isInteracting_; });
    if (needsFullBake && !isStopping_ && generation_ == generation) {
      lock.unlock();
      bake(config, /*isDraft=*/false, generation);
      lock.lock();
    }
    if (generation_ == generation) progress_.reset();
    wake_();
  }
}

bool LiveBaker::bake(const Config& config, bool isDraft, int generation) {
  const Stopwatch watch;
  const auto isWanted = [&] {
    return !isStopping_ && (generation_ == generation || (isDraft && isInteracting_));
  };
  Result result{isDraft};
  try {
    std::tie(result.bake, result.preview) =
        bakePreview(config, isDraft, imageCache_, [&](double fraction) {
          const std::scoped_lock lock(mutex_);
          if (!isDraft && generation_ == generation) progress_ = fraction;
          return isWanted();
        });
  } catch (const BakeCancelled&) {
    return false;
  } catch (const std::exception&) {
    result.error = currentError().what();
  }
  result.seconds = watch.seconds();
  const bool hasBaked = result.bake.has_value();
  const std::scoped_lock lock(mutex_);
  if (!isWanted()) return false;
  result_ = std::move(result);
  wake_();
  return hasBaked;
}

}  // namespace feltbake
