// Implements feltview's thin-lens camera. `ballPx` is the subject's diameter on screen, and
// `ballAt` is the position of its centre, as fractions of the image's size from the top left.
// `focusRadii` is how far the plane of focus lies in front of the subject's centre, in its radii.
// `distanceMm_` is from the eye to that centre, `focalPx_` is the focal length in pixels, and
// `shiftPx_` is the lens shift that moves the subject within the image.
#include "studio/camera.hpp"

namespace feltbake {
namespace {

/// The ground is sharpest this far in front of the contact point, as a fraction of the height of
/// the subject's centre. The value was tuned by eye.
constexpr float kGroundFocusLead = 0.25F;
/// The near and far planes are this many bounding radii from the origin.
constexpr float kDepthMargin = 1.05F;
/// The camera stays at least this many bounding radii from the origin.
constexpr float kMinDistanceInBoundingRadii = 1.1F;

/// Returns the tangent of a sphere's angular radius.
float outlineSlope(float radius, float distance) {
  return radius / std::sqrt(distance * distance - radius * radius);
}

}  // namespace

Camera::Camera(const Settings& settings, Size size, float ballPx, float radiusMm,
               float boundingRadiusMm, float focusRadii)
    : size_(size),
      shiftPx_(ballCentrePx(settings, size)),
      distanceMm_(std::max(settings.distanceRadii * radiusMm,
                           kMinDistanceInBoundingRadii * boundingRadiusMm)),
      boundingRadiusMm_(boundingRadiusMm),
      focalPx_(ballPx / 2 / outlineSlope(radiusMm, distanceMm_)),
      outlineDistanceMm_(distanceMm_ - radiusMm * radiusMm / distanceMm_),
      apertureMm_(apertureMmOf(settings)),
      focusDistanceMm_(distanceMm_ - focusRadii * radiusMm) {}

Eigen::Vector2f Camera::clipScale() const {
  return {2 * focalPx_ / static_cast<float>(size_.width),
          2 * focalPx_ / static_cast<float>(size_.height)};
}

View Camera::view(const Eigen::Matrix3f& worldFromObject) const {
  const float near = distanceMm_ - kDepthMargin * boundingRadiusMm_;
  const float far = distanceMm_ + kDepthMargin * boundingRadiusMm_;
  const Eigen::Vector2f scale = clipScale();
  const Eigen::Vector2f shift = shiftPx_ / focalPx_;
  const Eigen::Matrix4f clipFromView{
      {scale.x(), 0, -scale.x() * shift.x(), 0},
      {0, scale.y(), -scale.y() * shift.y(), 0},
      {0, 0, (far + near) / (near - far), 2 * far * near / (near - far)},
      {0, 0, -1, 0}};
  const Eigen::Affine3f viewFromObject = Eigen::Translation3f(-eyeMm()) * worldFromObject;
  // A pixel's width is pixelMm.x + pixelMm.y * distance. `textureBlurFraction_` is the part of the
  // defocus that texture filtering imitates, when a later pass blurs the rest.
  return {.clipFromObject = clipFromView * viewFromObject.matrix(),
          .eyeMm = worldFromObject.transpose() * eyeMm(),
          .pixelMm = {0, 1 / focalPx_},
          .apertureMm = apertureMm_ * textureBlurFraction_,
          .focusDistanceMm = focusDistanceMm_};
}

void Camera::applyRays(const Program& program, const Eigen::Matrix3f& worldFromObject) const {
  const Eigen::Vector2f scale = clipScale();
  const Eigen::Vector2f shift = shiftPx_ / focalPx_;
  const Eigen::Matrix3f rayFromScreen{
      {1 / scale.x(), 0, -shift.x()}, {0, 1 / scale.y(), -shift.y()}, {0, 0, -1}};
  program.set("uRayFromScreen", Eigen::Matrix3f(worldFromObject.transpose() * rayFromScreen));
  program.set("uStageLens", stageLens());
}

Eigen::Vector3f Camera::blurFromDepth() const {
  // The depth buffer's value and the blur radius are both linear in the inverse of the distance.
  const float inverseNear = 1 / (distanceMm_ - kDepthMargin * boundingRadiusMm_);
  const float inverseFar = 1 / (distanceMm_ + kDepthMargin * boundingRadiusMm_);
  const float scale = apertureMm_ / 2 * focalPx_;
  // The signed blur radius in pixels is x + y * depth, and z is the depth of the sphere's outline.
  return {scale * (inverseNear - 1 / focusDistanceMm_), scale * (inverseFar - inverseNear),
          (1 / outlineDistanceMm_ - inverseNear) / (inverseFar - inverseNear)};
}

/// Focuses the stage on the ground, which has the normal `up` and lies `groundMm` below the origin.
void Camera::focusOnGround(const Eigen::Vector3f& up, float groundMm) {
  // On a plane, the inverse of the distance is linear in the image's coordinates.
  const float focusMm = distanceMm_ + groundMm * (up.z() - kGroundFocusLead * up.y());
  const float scale = focusMm / std::max(groundMm + distanceMm_ * up.z(), 1e-3F);
  const float halfHeight = static_cast<float>(size_.height) / 2 / focalPx_;
  stageDefocus_ = {1 - scale * (up.z() + up.y() * shiftPx_.y() / focalPx_),
                   scale * up.y() * halfHeight};
}

Eigen::Vector3f Camera::stageLens() const {
  // x and y give the ground's defocus as x + y * row, where the row runs from -1 to 1 up the image,
  // and 1 is the defocus of infinity. z is the blur radius of infinity, in pixels.
  return {stageDefocus_.x(), stageDefocus_.y(), apertureMm_ / 2 * focalPx_ / distanceMm_};
}

Eigen::Vector2f Camera::projectToPixels(const Eigen::Vector3f& pointMm) const {
  return shiftPx_ + pointMm.head<2>() * (focalPx_ / (distanceMm_ - pointMm.z()));
}

Eigen::AlignedBox2f Camera::boundsPx(float radiusMm) const {
  const Eigen::Vector2f corner =
      Eigen::Vector2f::Constant(focalPx_ * outlineSlope(radiusMm, distanceMm_));
  return {shiftPx_ - corner, shiftPx_ + corner};
}

Eigen::Vector2f ballCentrePx(const Settings& settings, Size size) {
  return {(settings.ballAt.x() - 0.5F) * static_cast<float>(size.width),
          (0.5F - settings.ballAt.y()) * static_cast<float>(size.height)};
}

/// Returns the subject's width in pixels. `boundingRadii` is its bounding radius over its nominal
/// one.
float ballPxOf(const Settings& settings, Size size, float boundingRadii) {
  if (settings.ballPx > 0) return settings.ballPx;
  // Both limits are fractions of the image's shorter side.
  struct Framing {
    float maxWidth;   ///< The limit on the subject's nominal width.
    float maxBounds;  ///< The limit on the diameter of its bounding sphere.
  };
  constexpr Framing kUsual = {0.72F, 0.9F};
  constexpr Framing kWithBorder = {0.66F, 0.8F};
  constexpr Framing kOnBackplate = {0.4F, 0.5F};
  const auto [maxWidth, maxBounds] = !settings.backplate.empty()              ? kOnBackplate
                                     : settings.light.setUp == SetUp::product ? kWithBorder
                                                                              : kUsual;
  return static_cast<float>(std::min(size.width, size.height)) *
         std::min(maxWidth, maxBounds / boundingRadii);
}

}  // namespace feltbake
