// Shadows on the ground, other than the analytic shadow of a ball. A Frame is the state of one
// rendered image, and its `felt` is the part that the runtime reads. use() and useOnStage() bind a
// pair of shaders, in the object's space and in the ground's.
#include "base/portable_math.hpp"
#include "studio/passes.hpp"

namespace feltbake {
namespace {

constexpr int kGroundShadowSide = 384;

/// Fills one channel of the ground's shadow from the shadow map. Red is the shadow of the first
/// light. Green is ambient occlusion, which is computed from the mesh's depth as seen from below.
void shadeGround(const Frame& frame, bool isFromBelow) {
  frame.stage.groundShadow.use();
  glColorMask(isFromBelow ? GL_FALSE : GL_TRUE, isFromBelow ? GL_TRUE : GL_FALSE, GL_FALSE,
              GL_FALSE);
  frame.useOnStage("screen.vert", "ground_shadow.frag",
                   isFromBelow ? Names{"FROM_BELOW"} : Names{});
  frame.stage.quad.draw();
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

}  // namespace

void drawMeshShadows(const Frame& frame) {
  const Lighting& lighting = frame.environment.lighting();
  if (!lighting.hasGround && !frame.felt.shadowsItself()) return;
  GlTarget& groundShadow = frame.stage.groundShadow;
  if (groundShadow.size.width == 0)
    groundShadow = GlTarget(GL_RGBA8, {kGroundShadowSide, kGroundShadowSide}, /*hasDepth=*/false);
  if (lighting.hasGround) {
    drawShadowMap(frame.felt, -Eigen::Vector3f::UnitY());
    shadeGround(frame, /*isFromBelow=*/true);
  }
  if (!lighting.lights.empty()) {
    drawShadowMap(frame.felt, lighting.lights[0].position);
    if (lighting.hasGround) shadeGround(frame, /*isFromBelow=*/false);
  }
  groundShadow.color.bind(textureUnitOf("uGroundShadow"));
}

void drawFibreShadows(const Frame& frame) {
  // A light's radius is the sine of its angular radius. A wider light blurs the shadows away.
  constexpr float kMaxLightRadius = 0.06F;
  constexpr float kMinLightElevation = 0.05F;  // This is the sine of the angle above the horizon.
  constexpr double kTerminatorMarginRad = 0.2;
  const FeltFrame& felt = frame.felt;
  const Lighting& lighting = frame.environment.lighting();
  if (!felt.subject.isBall || !lighting.hasGround || lighting.lights.empty()) return;
  const Light& key = lighting.lights[0];
  if (key.radius > kMaxLightRadius || key.position.normalized().y() < kMinLightElevation) return;
  const GlState state({.blends = true});
  felt.use("fibre_shadows.vert", "strays.frag");
  const Eigen::Vector3f toLight = felt.skyFromObject.transpose() * key.position;
  // Only tall fibres near the terminator cast a shadow outside the ball's own.
  // A group is a set of neighbouring fibres within a cone whose half-angle is spreadRad.
  felt.bake.loft().draw(felt.detail.loftFraction, [&](const Ribbons::Group& group) {
    return group.isTall &&
           std::abs(group.angleTo(toLight) - kPi / 2) < group.spreadRad + kTerminatorMarginRad;
  });
}

}  // namespace feltbake
