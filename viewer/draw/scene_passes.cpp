#include "base/portable_math.hpp"
#include "draw/passes.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {

void drawStage(const Frame& frame, bool isShadowOnly) {
  Names defines = {frame.detail.quality == Quality::high ? "LENS_RAYS 8" : "LENS_RAYS 2"};
  if (isShadowOnly) {
    defines.emplace_back("SHADOW_ONLY");
  } else if (const Lighting& lighting = frame.environment.lighting(); lighting.hasGround) {
    GlTexture& ground = frame.geometry.grounds[lighting.ground];
    if (ground.bytes == 0) ground = uploadTexture(paintGround(lighting.ground), Mapping::tile);
    ground.bind(unitOf("uGroundMap"));
  }
  const Program& program = frame.useOnStage("screen.vert", "stage.frag", defines);
  const auto turnRad = static_cast<float>(-frame.settings.lightTurnDeg * kRadiansPerDegree);
  program.set("uGroundTurn", {std::cos(turnRad), std::sin(turnRad)});
  frame.geometry.quad.draw();
}

void drawFelt(const Frame& frame, bool isOverStage) {
  const Mode mode = frame.detail.mode;
  const GlState state({.blends = isOverStage && mode != Mode::shells,
                       .testsDepth = true,
                       .culls = !frame.subject.isModel});
  if (mode == Mode::shells) {
    frame.use("coat.vert", "coat.frag", {"FLOOR"});
    frame.geometry.mesh.draw();
    glDepthMask(GL_FALSE);
    glEnable(GL_BLEND);
    glEnable(GL_CULL_FACE);
    const int fringes = frame.subject.isModel ? fringesFor(frame.bake.material().napHeightMm) : 1;
    frame.use("coat.vert", "coat.frag").set("uFringes", {static_cast<float>(fringes)});
    frame.geometry.mesh.draw(fringes);
  } else {
    frame.use("quad.vert", mode == Mode::march ? "march.frag" : "impostor.frag");
    frame.geometry.trimmedQuad.draw();
  }
  glFlush();  // so that the felt is being drawn while the strays are sent
}

}  // namespace feltbake
