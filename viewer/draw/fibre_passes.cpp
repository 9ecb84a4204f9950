#include "base/portable_math.hpp"
#include "draw/passes.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

/// The angle from `toward` to a group's axis.
float angleTo(const Ribbons::Group& group, const Eigen::Vector3f& toward) {
  return std::acos(std::clamp(group.axis.dot(toward.normalized()), -1.0F, 1.0F));
}

/// Leaves out those behind a ball, and fuzz on its face.
void drawRibbons(const Frame& frame, const Ribbons& ribbons, float share, bool areStrays) {
  const GlState state({.blends = true, .testsDepth = true, .writesDepth = false});
  const Eigen::Vector3f eyeMm = frame.worldFromObject.transpose() * frame.camera.eyeMm();
  const float radiusMm = frame.geometry.radiusMm;
  const float nearness = std::min(radiusMm / eyeMm.norm(), 1.0F);
  const float fuzzRad =
      std::acos(kFuzzGoneNoV) - std::asin(nearness * std::sqrt(1 - square(kFuzzGoneNoV)));
  const bool areInPlace = frame.subject.isBall && !hasPivot(frame.settings.pivot);
  ribbons.draw(share, [&](const Ribbons::Group& group) {
    const float angle = angleTo(group, eyeMm);
    const float dipRad =
        std::acos(std::min(radiusMm / frame.bake.liftedMm(group.topMm, radiusMm), 1.0F));
    const bool isFaded = areStrays && group.isTall && angle + group.spreadRad < fuzzRad;
    return !areInPlace || (!isFaded && angle - group.spreadRad < std::acos(nearness) + dipRad);
  });
}

}  // namespace

void drawLoft(const Frame& frame) {
  frame.use("loft.vert", "loft.frag");
  drawRibbons(frame, frame.bake.loft(), frame.detail.loftShare, false);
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
  frame.bake.loft().draw(frame.detail.loftShare, [&](const Ribbons::Group& group) {
    return group.isTall && std::abs(angleTo(group, toLight) - kPi / 2) < group.spreadRad + 0.2;
  });
}

void drawStrays(const Frame& frame) {
  frame.use("strays.vert", "strays.frag");
  drawRibbons(frame, frame.bake.strays(), 1, true);
}

}  // namespace feltbake
