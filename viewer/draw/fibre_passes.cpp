#include "base/portable_math.hpp"
#include "draw/passes.hpp"

namespace feltbake {
namespace {

/// The angle from `toward` to a group's axis.
float angleTo(const LoftRibbons::Group& group, const Eigen::Vector3f& toward) {
  return std::acos(std::clamp(group.axis.dot(toward.normalized()), -1.0F, 1.0F));
}

}  // namespace

void drawLoft(const Frame& frame) {
  const GlState state({.blends = true, .testsDepth = true, .writesDepth = false});
  frame.use("loft.vert", "loft.frag");
  const Eigen::Vector3f eyeMm = frame.worldFromObject.transpose() * frame.camera.eyeMm();
  const float radiusMm = frame.geometry.radiusMm;
  const float outlineRad = std::acos(std::min(radiusMm / eyeMm.norm(), 1.0F));
  const bool areInPlace = frame.subject.isBall && !hasPivot(frame.settings.pivot);
  frame.bake.loft().draw(frame.detail.loftShare, [&](const LoftRibbons::Group& group) {
    const float dipRad = std::acos(std::min(radiusMm / group.topMm, 1.0F));
    return !areInPlace || angleTo(group, eyeMm) - group.spreadRad < outlineRad + dipRad;
  });
}

void drawFibreShadows(const Frame& frame) {
  // A wider light blurs them away.
  constexpr float kWidestLight = 0.06F;
  const Lighting& lighting = frame.environment.lighting();
  if (!frame.subject.isBall || !lighting.hasGround || lighting.lights.empty()) return;
  const Light& key = lighting.lights[0];
  if (key.radius > kWidestLight || key.place.normalized().y() < 0.05F) return;
  const GlState state({.blends = true});
  frame.use("fibre_shadows.vert", "strays.frag");
  const Eigen::Vector3f toLight =
      frame.worldFromObject.transpose() * frame.worldFromSky * key.place;
  // Only tall fibres near the terminator stand out of the ball's own shadow.
  frame.bake.loft().draw(frame.detail.loftShare, [&](const LoftRibbons::Group& group) {
    return group.isTall && std::abs(angleTo(group, toLight) - kPi / 2) < group.spreadRad + 0.2;
  });
}

void drawStrays(const Frame& frame) {
  const GlState state({.blends = true, .testsDepth = true, .writesDepth = false});
  frame.use("strays.vert", "strays.frag");
  if (!frame.subject.isBall || hasPivot(frame.settings.pivot)) {
    frame.bake.strays().drawAll();  // their groups are for the ball as it was baked
  } else {
    frame.bake.strays().draw(frame.worldFromObject.transpose() * frame.camera.eyeMm());
  }
}

}  // namespace feltbake
