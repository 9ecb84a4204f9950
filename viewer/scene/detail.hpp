// Levels of detail: which mode draws a frame, and with how many layers.
#pragma once

#include "scene/subject.hpp"

namespace feltbake {

struct Detail {
  Mode mode;   ///< never automatic
  int layers;  ///< of the nap, above its mat
  int shells;
  bool hasStrays;
  Quality quality = Quality::standard;
  float loftShare = 0;  ///< drawn as ribbons
  float pxPerMm = 0;    ///< at the middle of a model
  float turnRad = 0;    ///< while the shutter is open; 0 if the blur would not show
};

/// `savings`, from a FrameGovernor, gives up detail for speed, and only in the auto mode.
/// `ballPx` is what a tennis ball would measure at the subject's scale, or a ball's own width.
Detail chooseDetail(const Settings& settings, const Subject& subject, float ballPx, int bakedLayers,
                    int savings);

/// For a ball: its blur, and no ribbons once that has smeared them away.
void addSpin(Detail& detail, const Settings& settings, float ballPx, float radiusMm);

/// Trades detail for frame rate while the picture moves.
class FrameGovernor {
 public:
  static constexpr int kMaxSavings = 4;
  static constexpr double kTargetMs = 1000.0 / 60;

  /// The time that a frame took, drawn with savings().
  void observe(double milliseconds);
  [[nodiscard]] int savings() const { return savings_; }

 private:
  int savings_ = 0;
  int slowFrames_ = 0;
  int fastFrames_ = 0;
  int patience_ = 30;  ///< fast frames before more detail is tried; doubles whenever that fails
};

}  // namespace feltbake
