// feltview's camera. The subject is the object that is drawn, and it is centred on the origin.
#pragma once

#include "runtime/felt_frame.hpp"
#include "studio/settings.hpp"

namespace feltbake {

/// A thin-lens camera that looks at the origin from +Z. Zooming changes its focal length, and
/// moving the subject within the image shifts its lens; neither moves the camera.
class Camera {
 public:
  /// Frames a sphere of `radiusMm` so that it is `ballPx` wide in an image of `size`. Everything
  /// that is drawn with a depth test must lie within `boundingRadiusMm` of the origin. The plane of
  /// focus is `focusRadii` radii in front of the origin.
  Camera(const Settings& settings, Size size, float ballPx, float radiusMm, float boundingRadiusMm,
         float focusRadii);

  [[nodiscard]] Eigen::Vector3f eyeMm() const { return {0, 0, distanceMm_}; }

  /// Returns the coefficients that convert a pixel's depth to the radius of its circle of
  /// confusion. They are uBlur in lens.frag.
  [[nodiscard]] Eigen::Vector3f blurFromDepth() const;
  /// Gives the stage (the ground and the sky) a focus of its own, just in front of the point where
  /// the subject touches the ground. The ground has the normal `up`, and lies `groundMm` below the
  /// origin. Without this call, the whole stage is blurred as if it were at infinity.
  void focusOnGround(const Eigen::Vector3f& up, float groundMm);
  /// Returns the stage's depth of field, as uStageLens in stage_lens.glsl. x and y are the
  /// coefficients of the ground's defocus, and z is the blur radius of infinity, in pixels.
  [[nodiscard]] Eigen::Vector3f stageLens() const;
  [[nodiscard]] bool isPinhole() const { return apertureMm_ == 0; }
  /// Declares that a later pass will apply depth of field. The felt's own texture filtering then
  /// blurs only enough to fill the gaps between that pass's samples.
  void deferBlur() { textureBlurFraction_ = kDeferredTextureBlurFraction; }

  /// Returns the camera in the frame of an object that is rotated by `worldFromObject`.
  [[nodiscard]] View view(const Eigen::Matrix3f& worldFromObject) const;
  /// Sets the uniforms from which the stage's shaders compute each pixel's ray, in the same frame.
  void applyRays(const Program& program, const Eigen::Matrix3f& worldFromObject) const;

  /// Projects a point. The result is in pixels from the centre of the image, with Y up.
  [[nodiscard]] Eigen::Vector2f projectToPixels(const Eigen::Vector3f& pointMm) const;
  /// Returns the bounds of a sphere about the origin, in the same coordinates.
  [[nodiscard]] Eigen::AlignedBox2f boundsPx(float radiusMm) const;

 private:
  static constexpr float kDeferredTextureBlurFraction = 0.3F;
  /// Returns the focal length in clip-space units, along X and along Y.
  [[nodiscard]] Eigen::Vector2f clipScale() const;

  Size size_;
  Eigen::Vector2f shiftPx_;  ///< The lens shift.
  float distanceMm_;         ///< The distance from the eye to the origin.
  float boundingRadiusMm_;
  float focalPx_;            ///< The focal length, in pixels.
  float outlineDistanceMm_;  ///< The distance from the eye to the plane of the sphere's outline.
  float apertureMm_;         ///< The lens's diameter; 0 for a pinhole.
  float focusDistanceMm_;
  /// The ground's defocus is x + y * row, where the row runs from -1 to 1.
  Eigen::Vector2f stageDefocus_ = {1, 0};
  float textureBlurFraction_ =
      1;  ///< The fraction of the aperture that texture filtering simulates.
};

/// Returns the position of the subject's centre, in pixels from the centre of an image of `size`,
/// with Y up.
Eigen::Vector2f ballCentrePx(const Settings& settings, Size size);

/// Returns the subject's width in pixels: the user's choice if there is one, and otherwise a width
/// that fits an image of `size`. `boundingRadii` is the mesh's bounding radius as a multiple of its
/// nominal radius.
float ballPxOf(const Settings& settings, Size size, float boundingRadii);

}  // namespace feltbake
