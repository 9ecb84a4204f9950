// Tests shells.frag, which the shader library offers to other renderers. feltview itself draws
// meshes with coat.frag, so no other test runs that shader.
#include "studio/passes.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

constexpr float kBallPx = 200;
constexpr Size kSize{256, 256};

/// Draws the default ball as a mesh, by calling `pass`. A FeltFrame is the state of one draw (the
/// bake, mesh, camera and lights), and not a coordinate frame.
RenderedImage drawWith(int shells, const std::function<void(const FeltFrame&)>& pass) {
  ensureGlContext();
  const Settings settings = plainSettings(kBallPx);
  GpuBake bake(fullBake().folder);
  Programs programs;
  const FeltMesh mesh(bake, {MeshShape::sphere, 64, 64});
  // Only the stage's full-screen quad and shadow map are used; no ground or sky is drawn.
  StageResources stage;
  SkyFiles skies;
  const Environment environment(makeLighting(settings.light, skies), bake.material(),
                                /*isBall=*/true, programs, stage.quad);
  Canvas canvas(programs, stage.quad);
  canvas.begin({kSize});
  bake.bind();
  // `focusRadii` is how far the plane of focus lies in front of the ball's centre, in ball radii.
  const Camera camera(settings, kSize, kBallPx, mesh.radiusMm, 1.2F * mesh.boundingRadiusMm,
                      /*focusRadii=*/0);
  const Eigen::Matrix3f identity = Eigen::Matrix3f::Identity();
  pass(
      {bake, mesh, programs, stage.shadowMap, Subject(bake.manifest().mapping, settings.mesh),
       Detail{
           .mode = Mode::shells, .layers = bake.napLayers() - 1, .shells = shells, .hasLoft = true},
       camera.view(identity), environment.shaderLights(), identity});
  checkGl("drawing");
  return {canvas.readLinear(environment.radianceScale()), kBallPx};
}

void drawShellByShell(const FeltFrame& frame) {
  const GlState state({.blends = true, .testsDepth = true, .culls = true});
  // With FLOOR, the shader draws the opaque surface under the shells.
  frame.use("shells.vert", "shells.frag", {"FLOOR"});
  frame.mesh.triangles.draw();
  glDepthMask(GL_FALSE);
  // This binds the program again without FLOOR. Each instance of the mesh is then one shell.
  frame.use("shells.vert", "shells.frag");
  frame.mesh.triangles.draw(frame.detail.shells);
}

}  // namespace

TEST_CASE("shells.frag, which shades every shell, draws the same ball as coat.frag") {
  const int shells = GENERATE(4, 16);
  const RenderedImage shadedOnce =
      drawWith(shells, [](const FeltFrame& frame) { drawFelt(frame, /*hasBackground=*/false); });
  const RenderedImage shadedPerShell = drawWith(shells, drawShellByShell);
  CAPTURE(shells, shadedOnce.meanColor(), shadedPerShell.meanColor());
  CHECK((shadedPerShell.meanColor() / shadedOnce.meanColor() - 1).abs().maxCoeff() < 0.04);
  CHECK(shadedPerShell.coveredPx() == Approx(shadedOnce.coveredPx()).epsilon(0.02));
}

}  // namespace feltbake::test
