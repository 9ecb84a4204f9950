// Trades detail for frame rate while the view is moving.
#pragma once

#include "runtime/detail.hpp"

namespace feltbake {

/// Chooses how many levels of detail to drop. It drops one after a few slow frames, and restores
/// one after a long run of fast frames.
class FrameGovernor {
 public:
  /// Records the time of a frame that was drawn with savings() levels of detail dropped.
  void observe(double milliseconds) {
    slowFrames_ = milliseconds > kSlowFrameMs ? slowFrames_ + 1 : 0;
    fastFrames_ = milliseconds < kFastFrameMs ? fastFrames_ + 1 : 0;
    if (slowFrames_ >= kSlowFramesToReduce && savings_ < kMaxDetailReduction) {
      ++savings_;
      slowFrames_ = 0;
    } else if (fastFrames_ >= fastFramesToRestore_ && savings_ > 0) {
      --savings_;
      fastFrames_ = 0;
      fastFramesToRestore_ = std::min(2 * fastFramesToRestore_, kMaxFastFramesToRestore);
    }
  }

  /// Returns the number of levels of detail to drop, from 0 to kMaxDetailReduction.
  [[nodiscard]] int savings() const { return savings_; }

 private:
  static constexpr double kTargetMs = 1000.0 / 60;  ///< The time of one frame at 60 Hz.
  static constexpr double kSlowFrameMs = 1.15 * kTargetMs;
  static constexpr double kFastFrameMs = 0.55 * kTargetMs;
  /// One slow frame alone may only have been compiling a shader.
  static constexpr int kSlowFramesToReduce = 3;
  static constexpr int kMaxFastFramesToRestore = 960;

  int savings_ = 0;
  int slowFrames_ = 0;  ///< The number of consecutive slow frames.
  int fastFrames_ = 0;  ///< The number of consecutive fast frames.
  /// This doubles with each attempt to restore detail, so that the level does not oscillate.
  int fastFramesToRestore_ = 30;
};

}  // namespace feltbake
