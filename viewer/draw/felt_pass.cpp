#include "draw/passes.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

/// The nap that stands clear of a mesh: tufts if the bake has them, and otherwise slabs.
void drawMeshOutline(const Frame& frame) {
  const float napMm = frame.bake.material().napHeightMm;
  if (!frame.bake.pile().isEmpty() && napMm * frame.detail.pxPerMm >= kPileTuftsFromPx) {
    frame.use("pile.vert", "pile.frag", {"PILE_CORES"});
    frame.bake.pile().draw();
    glDepthMask(GL_FALSE);
    frame.use("pile.vert", "pile.frag");
    frame.bake.pile().draw();
    return;
  }
  glDepthMask(GL_FALSE);
  glEnable(GL_CULL_FACE);
  const int fringes = frame.subject.isModel ? fringesFor(napMm) : 1;
  frame.use("coat.vert", "coat.frag").set("uFringes", {static_cast<float>(fringes)});
  frame.geometry.mesh.draw(fringes);
}

}  // namespace

void drawFelt(const Frame& frame, bool isOverStage) {
  const Mode mode = frame.detail.mode;
  const GlState state({.blends = isOverStage && mode != Mode::shells,
                       .testsDepth = true,
                       .culls = !frame.subject.isModel});
  if (mode == Mode::shells) {
    frame.use("coat.vert", "coat.frag", {"FLOOR"});
    frame.geometry.mesh.draw();
    glEnable(GL_BLEND);
    drawMeshOutline(frame);
  } else {
    frame.use("quad.vert", mode == Mode::march ? "march.frag" : "impostor.frag");
    frame.geometry.trimmedQuad.draw();
  }
  glFlush();  // so that the felt is being drawn while the strays are sent
}

}  // namespace feltbake
