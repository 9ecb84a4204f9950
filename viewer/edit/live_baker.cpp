#include "edit/live_baker.hpp"

#include <utility>

#include "baker/baker.hpp"
#include "base/stopwatch.hpp"
#include "config/describe.hpp"

namespace feltbake {

LiveBaker::LiveBaker(std::function<void()> wake)
    : wake_(std::move(wake)),
      pictures_(std::make_shared<PictureCache>()),
      thread_([this] { work(); }) {}

LiveBaker::~LiveBaker() {
  {
    const std::scoped_lock lock(mutex_);
    isOver_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void LiveBaker::request(std::optional<Config> config) {
  const std::scoped_lock lock(mutex_);
  wanted_ = std::move(config);
  progress_ = wanted_ ? std::optional(0.0) : std::nullopt;
  ++generation_;
  changed_.notify_one();
}

void LiveBaker::hold(bool isHeld) {
  const std::scoped_lock lock(mutex_);
  isHeld_ = isHeld;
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
    changed_.wait(lock, [&] { return isOver_ || wanted_; });
    if (isOver_ || !wanted_) return;
    const Config config = std::move(*wanted_);
    wanted_.reset();
    const int generation = generation_;
    const bool isSmall = formatConfig(draftOf(config)) == formatConfig(config);
    lock.unlock();
    const bool wantsMore = bake(config, !isSmall, generation) && !isSmall;
    lock.lock();
    if (wantsMore)
      changed_.wait(lock, [&] { return isOver_ || generation_ != generation || !isHeld_; });
    if (wantsMore && !isOver_ && generation_ == generation) {
      lock.unlock();
      bake(config, false, generation);
      lock.lock();
    }
    if (generation_ == generation) progress_.reset();
    wake_();
  }
}

bool LiveBaker::bake(const Config& config, bool isDraft, int generation) {
  const Stopwatch watch;
  const auto isWanted = [&] {
    return !isOver_ && (generation_ == generation || (isDraft && isHeld_));
  };
  Result result{isDraft};
  try {
    std::tie(result.bake, result.preview) =
        bakePreview(config, isDraft, pictures_, [&](double share) {
          const std::scoped_lock lock(mutex_);
          if (!isDraft && generation_ == generation) progress_ = share;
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
