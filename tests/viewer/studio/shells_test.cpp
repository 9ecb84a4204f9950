// feltview draws meshes with coat.frag, so this is the host that runs the library's shells.frag.
#include "draw/passes.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

constexpr float kBallPx = 200;
constexpr Size kSize{256, 256};

Picture drawWith(int shells, const std::function<void(const Frame&)>& pass) {
  useContext();
  const Settings settings = plainSettings(kBallPx);
  GpuBake bake(fullBake().folder);
  Programs programs;
  Geometry geometry;
  geometry.load({MeshShape::sphere, 64, 64}, bake.material());
  SkyFiles skies;
  const Environment environment(makeLighting(settings.light, skies), bake.material(), true,
                                programs, geometry.quad);
  Canvas canvas(programs, geometry.quad);
  canvas.begin({kSize});
  bake.bind();
  pass({settings, Subject(bake.manifest().mapping, settings.mesh),
        Detail{Mode::shells, bake.napLayers() - 1, shells, false},
        Camera(settings, kSize, kBallPx, geometry.radiusMm, 1.2F * geometry.reachMm, 0),
        Eigen::Matrix3f::Identity(), Eigen::Matrix3f::Identity(), geometry.radiusMm, bake,
        environment, geometry, programs});
  checkGl("drawing");
  return {canvas.readLinear(environment.radianceScale()), kBallPx};
}

void drawShellByShell(const Frame& frame) {
  const GlState state({.blends = true, .testsDepth = true, .culls = true});
  frame.use("shells.vert", "shells.frag", {"FLOOR"});
  frame.geometry.mesh.draw();
  glDepthMask(GL_FALSE);
  frame.use("shells.vert", "shells.frag");
  frame.geometry.mesh.draw(frame.detail.shells);
}

}  // namespace

TEST_CASE("shading every shell draws the same ball as shading once") {
  const int shells = GENERATE(4, 16);
  const Picture once = drawWith(shells, [](const Frame& frame) { drawFelt(frame, false); });
  const Picture each = drawWith(shells, drawShellByShell);
  CAPTURE(shells, once.meanColor(), each.meanColor());
  CHECK((each.meanColor() / once.meanColor() - 1).abs().maxCoeff() < 0.04);
  CHECK(each.coveredPx() == Approx(once.coveredPx()).epsilon(0.02));
}

}  // namespace feltbake::test
