// Issues the draw calls for one felt object. coat.vert and coat.frag are the shaders that draw the
// nap on a mesh. A FeltFrame is the state of one draw, and its use() binds a pair of shaders with
// the given defines.
#include "runtime/felt_passes.hpp"

#include "base/portable_math.hpp"
#include "runtime/rotation.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

constexpr int kShadowMapSide = 1024;

/// Draws the part of the nap that stands beyond a mesh's silhouette. A long pile is drawn as cards,
/// and any other nap as shells.
void drawSilhouetteNap(const FeltFrame& frame) {
  const float napMm = frame.bake.material().napHeightMm;
  if (!frame.bake.pile().isEmpty() && napMm * frame.detail.pxPerMm >= kPileTuftsFromPx) {
    // With PILE_CORES, the shader draws only the opaque middle of each strand of fur, which writes
    // depth. The second pass blends the soft edges.
    frame.use("pile.vert", "pile.frag", {"PILE_CORES"});
    frame.bake.pile().draw();
    glDepthMask(GL_FALSE);
    frame.use("pile.vert", "pile.frag");
    frame.bake.pile().draw();
    return;
  }
  glDepthMask(GL_FALSE);
  glEnable(GL_CULL_FACE);
  // fringesFor() and uFringes count the shells that draw the fringe. A longer nap needs more.
  const int shells = frame.subject.isModel ? fringesFor(napMm) : 1;
  frame.use("coat.vert", "coat.frag").set("uFringes", {static_cast<float>(shells)});
  frame.mesh.triangles.draw(shells);
}

/// Draws `fraction` of the fibres. On a ball, it culls the groups that are behind the horizon, and
/// the groups of short fuzz that face the camera, which the shader would fade out anyway.
void drawRibbons(const FeltFrame& frame, const Ribbons& ribbons, float fraction, bool areStrays) {
  const GlState state({.blends = true, .testsDepth = true, .writesDepth = false});
  const float radiusMm = frame.mesh.radiusMm;
  // All angles are measured at the ball's centre, from the direction of the eye.
  const float cosHorizon = std::min(radiusMm / frame.view.eyeMm.norm(), 1.0F);
  // Fuzz is invisible where N·V exceeds kFuzzMaxNoV, which is within this angle.
  const float fuzzFadedRad =
      std::acos(kFuzzMaxNoV) - std::asin(cosHorizon * std::sqrt(1 - square(kFuzzMaxNoV)));
  ribbons.draw(fraction, [&](const Ribbons::Group& group) {
    if (!frame.subject.isBall || !frame.canCullFibres) return true;
    const float angle = group.angleTo(frame.view.eyeMm);
    // A tall fibre can still be seen from this far beyond the horizon.
    const float beyondHorizonRad = std::acos(
        std::min(radiusMm / frame.bake.grownDistanceMm(group.maxDistanceMm, radiusMm), 1.0F));
    // A group is a cone of fibres, whose half-angle is `spreadRad`. Among strays, `isTall` marks
    // fuzz, which is stored with the maximum height as a tag although it is short.
    const bool isFaded = areStrays && group.isTall && angle + group.spreadRad < fuzzFadedRad;
    return !isFaded && angle - group.spreadRad < std::acos(cosHorizon) + beyondHorizonRad;
  });
}

}  // namespace

void drawShadowMap(const FeltFrame& frame, const Eigen::Vector3f& toLight) {
  ShadowMap& map = frame.shadowMap;
  if (map.target.size.width == 0)
    map.target = GlTarget(GL_RGBA8, {kShadowMapSide, kShadowMapSide}, /*hasDepth=*/true);
  // The map is an orthographic view of a cube of this side. The sky's frame is that of the lights.
  map.spanMm = 2 * (frame.mesh.boundingRadiusMm + frame.bake.material().napHeightMm);
  const Eigen::Matrix3f lightFromSky =
      rotationBetween(toLight, -Eigen::Vector3f::UnitZ()).toRotationMatrix();
  map.mapFromSky = Eigen::Translation3f(0.5F, 0.5F, 0.5F);
  map.mapFromSky.linear() = lightFromSky / map.spanMm;
  map.target.use();
  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_STENCIL_TEST);
  const GlState state({.testsDepth = true});
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  frame.use("shadow.vert", "shadow.frag");
  frame.mesh.triangles.draw();
  map.target.depth.bind(textureUnitOf("uShadowMap"));
}

void drawFelt(const FeltFrame& frame, bool hasBackground) {
  const Mode mode = frame.detail.mode;
  const GlState state({.blends = hasBackground && mode != Mode::shells,
                       .testsDepth = true,
                       .culls = !frame.subject.isModel});
  if (mode == Mode::shells) {
    // With FLOOR, the shader draws the opaque surface under the nap.
    frame.use("coat.vert", "coat.frag", {"FLOOR"});
    frame.mesh.triangles.draw();
    glEnable(GL_BLEND);
    drawSilhouetteNap(frame);
  } else {
    frame.use("quad.vert", mode == Mode::march ? "march.frag" : "impostor.frag");
    // The billboard is a polygon that faces the eye and covers the ball.
    frame.mesh.billboard.draw();
  }
}

void drawLooseFibres(const FeltFrame& frame) {
  if (frame.detail.loftFraction > 0) {
    frame.use("loft.vert", "loft.frag");
    drawRibbons(frame, frame.bake.loft(), frame.detail.loftFraction, /*areStrays=*/false);
  }
  if (frame.detail.hasStrays) {
    frame.use("strays.vert", "strays.frag");
    drawRibbons(frame, frame.bake.strays(), /*fraction=*/1, /*areStrays=*/true);
  }
}

}  // namespace feltbake
