#include "draw/passes.hpp"

namespace feltbake {
namespace {

constexpr int kMapSide = 1024;
constexpr int kGroundSide = 384;

/// Draws the mesh's depth as seen from `toward`, which is in the sky's frame.
void drawDepth(const Frame& frame, const Eigen::Vector3f& toward) {
  MeshShadows& shadows = frame.geometry.shadows;
  shadows.spanMm = 2 * (frame.geometry.reachMm + frame.bake.material().napHeightMm);
  const Eigen::Matrix3f lightFromSky =
      Eigen::Quaternionf::FromTwoVectors(toward, -Eigen::Vector3f::UnitZ()).toRotationMatrix();
  shadows.mapFromWorld = Eigen::Translation3f(0.5F, 0.5F, 0.5F);
  shadows.mapFromWorld.linear() = lightFromSky * frame.worldFromSky.transpose() / shadows.spanMm;
  shadows.depth.use();
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  const GlState state({.testsDepth = true});
  frame.use("shadow.vert", "shadow.frag");
  frame.geometry.mesh.draw();
}

void shadeGround(const Frame& frame, bool isFromBelow) {
  const MeshShadows& shadows = frame.geometry.shadows;
  shadows.ground.use();
  shadows.depth.depth.bind(unitOf("uShadowMap"));
  glColorMask(isFromBelow ? GL_FALSE : GL_TRUE, isFromBelow ? GL_TRUE : GL_FALSE, GL_FALSE,
              GL_FALSE);
  frame.useOnStage("screen.vert", "ground_shadow.frag",
                   isFromBelow ? Names{"FROM_BELOW"} : Names{});
  frame.geometry.quad.draw();
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

}  // namespace

void drawMeshShadows(const Frame& frame) {
  const Lighting& lighting = frame.environment.lighting();
  if (!lighting.hasGround && !frame.shadowsItself()) return;
  MeshShadows& shadows = frame.geometry.shadows;
  if (shadows.depth.size.width == 0) {
    shadows.depth = GlTarget(GL_RGBA8, {kMapSide, kMapSide}, true);
    shadows.ground = GlTarget(GL_RGBA8, {kGroundSide, kGroundSide}, false);
  }
  if (lighting.hasGround) {
    drawDepth(frame, -Eigen::Vector3f::UnitY());
    shadeGround(frame, true);
  }
  if (!lighting.lights.empty()) {
    drawDepth(frame, lighting.lights[0].place);
    if (lighting.hasGround) shadeGround(frame, false);
  }
  shadows.depth.depth.bind(unitOf("uShadowMap"));
  shadows.ground.color.bind(unitOf("uGroundShadow"));
}

}  // namespace feltbake
