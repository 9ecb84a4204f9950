#include "base/portable_math.hpp"
#include "draw/passes.hpp"

namespace feltbake {
namespace {

void bindGround(Geometry& geometry, GroundKind kind) {
  GlTexture& ground = geometry.grounds[kind];
  if (ground.bytes == 0) ground = uploadTexture(paintGround(kind), Mapping::tile);
  if (geometry.groundNoise.bytes == 0)
    geometry.groundNoise = uploadTexture(paintGroundNoise(), Mapping::tile);
  ground.bind(unitOf("uGroundMap"));
  geometry.groundNoise.bind(unitOf("uGroundNoise"));
}

}  // namespace

void drawStage(const Frame& frame) {
  const Lighting& lighting = frame.environment.lighting();
  Names defines;
  if (frame.detail.quality == Quality::high) defines.emplace_back("HIGH");
  if (lighting.ground == GroundKind::table) defines.emplace_back("TABLE");
  if (lighting.hasGround) {
    defines.emplace_back("GROUND");
    bindGround(frame.geometry, lighting.ground);
  }
  const Program& program = frame.useOnStage("screen.vert", "stage.frag", defines);
  const auto turnRad = static_cast<float>(-frame.settings.lightTurnDeg * kRadiansPerDegree);
  program.set("uGroundTurn", {std::cos(turnRad), std::sin(turnRad)});
  program.set("uMapPlace", lighting.layout.mapPlace);
  program.set("uPaintedLine", lighting.layout.paintedLine);
  program.set("uCrack", lighting.layout.crack);
  program.set("uFarEdge", lighting.layout.farEdge);
  frame.geometry.quad.draw();
}

void drawShadowAlone(const Frame& frame) {
  frame.useOnStage("screen.vert", "shadow_catcher.frag",
                   frame.settings.light.setUp == SetUp::product ? Names{"FRAMED"} : Names{});
  frame.geometry.quad.draw();
}

}  // namespace feltbake
