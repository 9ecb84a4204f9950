#include "draw/passes.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {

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
