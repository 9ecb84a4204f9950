// Draws the stage, which is the ground and the sky around the subject.
#include "base/portable_math.hpp"
#include "studio/passes.hpp"

namespace feltbake {
namespace {

void bindGround(StageResources& stage, GroundKind kind) {
  GlTexture& ground = stage.grounds[kind];
  if (ground.bytes == 0) ground = uploadTexture(paintGround(kind), Mapping::tile);
  if (stage.groundNoise.bytes == 0)
    stage.groundNoise = uploadTexture(paintGroundNoise(), Mapping::tile);
  ground.bind(textureUnitOf("uGroundMap"));
  stage.groundNoise.bind(textureUnitOf("uGroundNoise"));
}

}  // namespace

void drawStage(const Frame& frame) {
  const Lighting& lighting = frame.environment.lighting();
  // HIGH gives the ground parallax and self-shadowing, TABLE draws wood instead of a court, and
  // GROUND draws a ground at all.
  Names defines;
  if (frame.felt.detail.quality == Quality::high) defines.emplace_back("HIGH");
  if (lighting.ground == GroundKind::table) defines.emplace_back("TABLE");
  if (lighting.hasGround) {
    defines.emplace_back("GROUND");
    bindGround(frame.stage, lighting.ground);
  }
  const Program& program = frame.useOnStage("screen.vert", "stage.frag", defines);
  const auto angleRad = static_cast<float>(-frame.settings.lightRotationDeg * kRadiansPerDegree);
  program.set("uGroundRotation", {std::cos(angleRad), std::sin(angleRad)});
  // The layout places the marks on the ground: its textures' offset and rotation, the court's line,
  // a joint between the table's boards, and the line where the court's paint changes or the table
  // ends.
  program.set("uMapTransform", lighting.layout.mapTransform);
  program.set("uPaintedLine", lighting.layout.paintedLine);
  program.set("uJoint", lighting.layout.joint);
  program.set("uFarEdge", lighting.layout.farEdge);
  frame.stage.quad.draw();
}

void drawShadowCatcher(const Frame& frame) {
  // With FRAMED, the shadow fades out before it reaches the image's border.
  frame.useOnStage("screen.vert", "shadow_catcher.frag",
                   frame.settings.light.setUp == SetUp::product ? Names{"FRAMED"} : Names{});
  frame.stage.quad.draw();
}

}  // namespace feltbake
