#pragma once

#include "runtime/felt_frame.hpp"
#include "studio/settings.hpp"

namespace feltbake {

/// Looks from +Z at the origin. Zooming changes its focal length, and Settings::ballAt shifts its
/// lens; neither moves it.
class Camera {
 public:
  /// A sphere of `radiusMm` is `ballPx` across in a picture of `size`; nothing that is drawn with
  /// depth lies further than `reachMm` from the origin. It is focused `focusRadii` before that.
  Camera(const Settings& settings, Size size, float ballPx, float radiusMm, float reachMm,
         float focusRadii);

  [[nodiscard]] Eigen::Vector3f eyeMm() const { return {0, 0, distanceMm_}; }

  /// How a pixel's depth gives the radius of its blur: uBlur in lens.frag.
  [[nodiscard]] Eigen::Vector3f blur() const;
  /// Gives the stage a focus of its own, just before the place where the subject rests on a ground
  /// that faces `up` and lies `groundMm` below the origin. Without this, the stage is at infinity.
  void focusOnGround(const Eigen::Vector3f& up, float groundMm);
  /// uStageLens in stage_lens.glsl.
  [[nodiscard]] Eigen::Vector3f stageLens() const;
  [[nodiscard]] bool isPinhole() const { return apertureMm_ == 0; }
  /// Leaves most of the subject's blur to a later pass, and to its own filters only what lies
  /// between that pass's taps.
  void deferBlur() { filteredShare_ = 0.3F; }

  /// Returns the camera in the frame of an object that is rotated by `worldFromObject`.
  [[nodiscard]] View view(const Eigen::Matrix3f& worldFromObject) const;
  /// Sets the uniforms from which the stage's shaders compute each pixel's ray, in the same frame.
  void applyRays(const Program& program, const Eigen::Matrix3f& worldFromObject) const;

  /// In pixels from the middle of the picture, y up: where a point shows, and the box that holds
  /// a sphere about the origin.
  [[nodiscard]] Eigen::Vector2f placePx(const Eigen::Vector3f& pointMm) const;
  [[nodiscard]] Eigen::AlignedBox2f boundsPx(float radiusMm) const;

 private:
  /// Returns the focal length in clip-space units, along X and along Y.
  [[nodiscard]] Eigen::Vector2f clipScale() const;

  Size size_;
  Eigen::Vector2f shiftPx_;
  float distanceMm_;
  float reachMm_;
  float focalPx_;
  float outlineMm_;  ///< how far away a sphere's outline lies
  float apertureMm_;
  float focusMm_;
  Eigen::Vector2f stageDefocus_ = {1, 0};
  float filteredShare_ = 1;
};

/// Settings::ballAt, in pixels from the middle of a picture of `size`, y up.
Eigen::Vector2f ballCentrePx(const Settings& settings, Size size);

/// Settings::ballPx, or what fits a picture of `size` for a mesh that is `reachRadii` at its
/// widest.
float ballPxOf(const Settings& settings, Size size, float reachRadii);

}  // namespace feltbake
