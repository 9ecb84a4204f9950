#include "base/portable_math.hpp"
#include "draw/passes.hpp"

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

}  // namespace feltbake
