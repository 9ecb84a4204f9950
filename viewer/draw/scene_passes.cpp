#include "base/portable_math.hpp"
#include "draw/passes.hpp"

namespace feltbake {

void drawStage(const Frame& frame, bool isShadowOnly) {
  const Program& program =
      frame.useOnStage("screen.vert", "stage.frag", isShadowOnly ? Names{"SHADOW_ONLY"} : Names{});
  const auto turnRad = static_cast<float>(-frame.settings.lightTurnDeg * kRadiansPerDegree);
  program.set("uGrainTurn", {std::cos(turnRad), std::sin(turnRad)});
  frame.geometry.quad.draw();
}

void drawFelt(const Frame& frame, bool isOverStage) {
  const Mode mode = frame.detail.mode;
  const GlState state(
      {.blends = isOverStage || mode == Mode::shells, .testsDepth = true, .culls = true});
  if (mode == Mode::shells) {
    frame.use("shells.vert", "shells.frag", {"FLOOR"});
    frame.geometry.mesh.draw();
    glDepthMask(GL_FALSE);
    frame.use("shells.vert", "shells.frag");
    frame.geometry.mesh.draw(frame.detail.shells);
  } else {
    frame.use("quad.vert", mode == Mode::march ? "march.frag" : "impostor.frag");
    frame.geometry.trimmedQuad.draw();
  }
  glFlush();  // so that the felt is being drawn while the strays are sent
}

void drawStrays(const Frame& frame) {
  const GlState state({.blends = true, .testsDepth = true, .writesDepth = false});
  frame.use("strays.vert", "strays.frag");
  if (hasPivot(frame.settings.pivot)) {
    frame.bake.strays().drawAll();  // they are no longer where they were grouped
  } else {
    frame.bake.strays().draw(frame.worldFromObject.transpose() * frame.camera.eyeMm());
  }
}

}  // namespace feltbake
