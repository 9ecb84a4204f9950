#include "studio/camera.hpp"

namespace feltbake {
namespace {

/// How far before the contact the ground is sharpest, against the subject's height over it. By eye.
constexpr float kGroundFocusLead = 0.25F;
/// The planes that bound depth, against the reach of what is drawn.
constexpr float kDepthMargin = 1.05F;

/// The tangent of half the angle that a sphere fills.
float outlineSlope(float radius, float distance) {
  return radius / std::sqrt(distance * distance - radius * radius);
}

}  // namespace

Camera::Camera(const Settings& settings, Size size, float ballPx, float radiusMm, float reachMm,
               float focusRadii)
    : size_(size),
      shiftPx_(ballCentrePx(settings, size)),
      distanceMm_(std::max(settings.distanceRadii * radiusMm, 1.1F * reachMm)),
      reachMm_(reachMm),
      focalPx_(ballPx / 2 / outlineSlope(radiusMm, distanceMm_)),
      outlineMm_(distanceMm_ - radiusMm * radiusMm / distanceMm_),
      apertureMm_(apertureMmOf(settings)),
      focusMm_(distanceMm_ - focusRadii * radiusMm) {}

Eigen::Vector2f Camera::clipScale() const {
  return {2 * focalPx_ / static_cast<float>(size_.width),
          2 * focalPx_ / static_cast<float>(size_.height)};
}

View Camera::view(const Eigen::Matrix3f& worldFromObject) const {
  const float near = distanceMm_ - kDepthMargin * reachMm_;
  const float far = distanceMm_ + kDepthMargin * reachMm_;
  const Eigen::Vector2f scale = clipScale();
  const Eigen::Vector2f shift = shiftPx_ / focalPx_;
  const Eigen::Matrix4f clipFromView{
      {scale.x(), 0, -scale.x() * shift.x(), 0},
      {0, scale.y(), -scale.y() * shift.y(), 0},
      {0, 0, (far + near) / (near - far), 2 * far * near / (near - far)},
      {0, 0, -1, 0}};
  const Eigen::Affine3f viewFromObject = Eigen::Translation3f(-eyeMm()) * worldFromObject;
  return {.clipFromObject = clipFromView * viewFromObject.matrix(),
          .eyeMm = worldFromObject.transpose() * eyeMm(),
          .pixelMm = {0, 1 / focalPx_},
          .apertureMm = apertureMm_ * filteredShare_,
          .focusDistanceMm = focusMm_};
}

void Camera::applyRays(const Program& program, const Eigen::Matrix3f& worldFromObject) const {
  const Eigen::Vector2f scale = clipScale();
  const Eigen::Vector2f shift = shiftPx_ / focalPx_;
  const Eigen::Matrix3f rayFromScreen{
      {1 / scale.x(), 0, -shift.x()}, {0, 1 / scale.y(), -shift.y()}, {0, 0, -1}};
  program.set("uRayFromScreen", Eigen::Matrix3f(worldFromObject.transpose() * rayFromScreen));
  program.set("uStageLens", stageLens());
}

Eigen::Vector3f Camera::blur() const {
  // Depth is linear in the inverse of distance, and so is blur.
  const float atNear = 1 / (distanceMm_ - kDepthMargin * reachMm_);
  const float atFar = 1 / (distanceMm_ + kDepthMargin * reachMm_);
  const float scale = apertureMm_ / 2 * focalPx_;
  return {scale * (atNear - 1 / focusMm_), scale * (atFar - atNear),
          (1 / outlineMm_ - atNear) / (atFar - atNear)};
}

void Camera::focusOnGround(const Eigen::Vector3f& up, float groundMm) {
  // On a plane, the inverse of depth is linear across the picture.
  const float focusMm = distanceMm_ + groundMm * (up.z() - kGroundFocusLead * up.y());
  const float scale = focusMm / std::max(groundMm + distanceMm_ * up.z(), 1e-3F);
  const float halfHeight = static_cast<float>(size_.height) / 2 / focalPx_;
  stageDefocus_ = {1 - scale * (up.z() + up.y() * shiftPx_.y() / focalPx_),
                   scale * up.y() * halfHeight};
}

Eigen::Vector3f Camera::stageLens() const {
  return {stageDefocus_.x(), stageDefocus_.y(), apertureMm_ / 2 * focalPx_ / distanceMm_};
}

Eigen::Vector2f Camera::placePx(const Eigen::Vector3f& pointMm) const {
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

float ballPxOf(const Settings& settings, Size size, float reachRadii) {
  if (settings.ballPx > 0) return settings.ballPx;
  // Shares of the picture's shorter side: the most for a ball, and for anything's whole reach.
  constexpr std::array kUsual = {0.72F, 0.9F};
  constexpr std::array kWithBorder = {0.66F, 0.8F};
  constexpr std::array kOnBackplate = {0.4F, 0.5F};
  const auto [ball, reach] = !settings.backplate.empty()              ? kOnBackplate
                             : settings.light.setUp == SetUp::product ? kWithBorder
                                                                      : kUsual;
  return static_cast<float>(std::min(size.width, size.height)) * std::min(ball, reach / reachRadii);
}

}  // namespace feltbake
