#include "scene/camera.hpp"

namespace feltbake {
namespace {

/// The tangent of half the angle that a sphere fills.
float outlineSlope(float radius, float distance) {
  return radius / std::sqrt(distance * distance - radius * radius);
}

}  // namespace

Camera::Camera(const Settings& settings, Size size, float ballPx, float radiusMm, float reachMm)
    : size_(size),
      distanceMm_(std::max(settings.distanceRadii * radiusMm, 1.1F * reachMm)),
      reachMm_(reachMm),
      focalPx_(ballPx / 2 / outlineSlope(radiusMm, distanceMm_)),
      apertureMm_(apertureMmOf(settings)),
      // A photographer focuses a little behind the nearest point, to hold most of the face sharp.
      focusMm_(distanceMm_ - (settings.mesh.shape == MeshShape::plane ? 0 : 0.75F * radiusMm)) {}

void Camera::apply(const Program& program, const Eigen::Matrix3f& worldFromObject) const {
  const float near = distanceMm_ - 1.05F * reachMm_;
  const float far = distanceMm_ + 1.05F * reachMm_;
  const float scaleX = 2 * focalPx_ / static_cast<float>(size_.width);
  const float scaleY = 2 * focalPx_ / static_cast<float>(size_.height);
  const Eigen::Matrix4f clipFromView{
      {scaleX, 0, 0, 0},
      {0, scaleY, 0, 0},
      {0, 0, (far + near) / (near - far), 2 * far * near / (near - far)},
      {0, 0, -1, 0}};
  const Eigen::Affine3f viewFromObject = Eigen::Translation3f(-eyeMm()) * worldFromObject;
  const Eigen::Matrix3f objectFromWorld = worldFromObject.transpose();
  program.set("uClipFromObject", Eigen::Matrix4f(clipFromView * viewFromObject.matrix()));
  program.set("uEye", Eigen::Vector4f((objectFromWorld * eyeMm()).homogeneous()));
  program.set("uPixelMm", {0, 1 / focalPx_});
  program.set("uLens", {apertureMm_, focusMm_});
  program.set(
      "uRayFromScreen",
      Eigen::Matrix3f(objectFromWorld * Eigen::Vector3f(1 / scaleX, 1 / scaleY, -1).asDiagonal()));
}

Eigen::Vector2f Camera::placePx(const Eigen::Vector3f& pointMm) const {
  return pointMm.head<2>() * (focalPx_ / (distanceMm_ - pointMm.z()));
}

Eigen::AlignedBox2f Camera::boundsPx(float radiusMm) const {
  const Eigen::Vector2f corner =
      Eigen::Vector2f::Constant(focalPx_ * outlineSlope(radiusMm, distanceMm_));
  return {-corner, corner};
}

float ballPxOf(const Settings& settings, Size size, float reachRadii) {
  if (settings.ballPx > 0) return settings.ballPx;
  return static_cast<float>(std::min(size.width, size.height)) * std::min(0.72F, 0.9F / reachRadii);
}

}  // namespace feltbake
