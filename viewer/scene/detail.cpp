#include "scene/detail.hpp"

#include "base/portable_math.hpp"
#include "outputs/material.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {

Detail chooseDetail(const Settings& settings, const Subject& subject, float ballPx, int bakedLayers,
                    int savings) {
  const bool isBall = subject.isBall;
  const bool isAuto = settings.mode == Mode::automatic;
  if (!isBall && !isAuto && settings.mode != Mode::shells) {
    throw inputError(
        "--mode {} draws only a ball on the sphere; a swatch or another mesh needs shells",
        nameOf(settings.mode));
  }
  if (!isAuto) savings = 0;
  // The first saving is the quality's.
  const Quality quality = savings > 0 ? Quality::standard : settings.quality;
  const bool isLeast = savings == FrameGovernor::kMaxSavings;
  if (settings.quality == Quality::high) savings = std::max(savings - 1, 0);
  const int above = bakedLayers - 1;
  Detail detail{settings.mode, above, std::max(settings.shells >> savings, 1), false};
  if (isAuto) {
    const bool isFar = ballPx < kImpostorBelowPx || isLeast;
    detail.mode = !isBall ? Mode::shells : isFar ? Mode::impostor : Mode::march;
    auto wanted = static_cast<int>(std::ceil(ballPx / kPxPerLayer));
    if (isBall && quality == Quality::standard)
      wanted = std::min(wanted, above - above / kLayersPerSkipped);
    if (!isBall) wanted = std::max(wanted, kMinMeshLayers);
    detail.layers =
        std::clamp(std::min(wanted, above) >> savings, std::min(kMinBallLayers, above), above);
  }
  if (settings.layers > 0) detail.layers = std::min(settings.layers, above);
  detail.hasStrays = subject.hasFibres && detail.mode != Mode::impostor &&
                     ballPx >= kImpostorBelowPx && savings < 2 && settings.has("strays");
  detail.quality = quality;
  if (subject.isModel) detail.pxPerMm = ballPx / (2 * Material().radiusMm);
  if (quality == Quality::high && subject.hasFibres && detail.mode != Mode::impostor &&
      settings.has("loft"))
    detail.loftShare = smoothstep(kLoftRibbonsFromPx, kLoftRibbonsWholePx, ballPx);
  return detail;
}

void addSpin(Detail& detail, const Settings& settings, float ballPx, float radiusMm) {
  constexpr float kUnseenSmearPx = 0.5F;
  const auto turnRad = static_cast<float>(std::abs(settings.spinDegPerSecond) *
                                          settings.shutterSeconds * kRadiansPerDegree);
  if (turnRad * ballPx / 2 < kUnseenSmearPx) return;
  detail.turnRad = turnRad;
  if (turnRad * radiusMm < kRibbonsSmearedMm) return;
  detail.loftShare = 0;
  detail.hasStrays = false;
}

void FrameGovernor::observe(double milliseconds) {
  // Several slow frames in a row, as one alone may have been compiling a shader.
  slowFrames_ = milliseconds > 1.15 * kTargetMs ? slowFrames_ + 1 : 0;
  fastFrames_ = milliseconds < 0.55 * kTargetMs ? fastFrames_ + 1 : 0;
  if (slowFrames_ >= 3 && savings_ < kMaxSavings) {
    ++savings_;
    slowFrames_ = 0;
  } else if (fastFrames_ >= patience_ && savings_ > 0) {
    --savings_;
    fastFrames_ = 0;
    patience_ = std::min(2 * patience_, 960);
  }
}

}  // namespace feltbake
