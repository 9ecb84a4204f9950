// Selects the variant of the felt's shaders for one draw, and sets their uniforms. A FeltFrame is
// the state of that draw, and not a coordinate frame. Each apply() sets one part's uniforms.
#include "runtime/felt_frame.hpp"

namespace feltbake {
namespace {

/// Appends the defines that select the variant of the shaders for this frame.
void addDefines(const FeltFrame& frame, Names& defines) {
  const Detail& detail = frame.detail;
  const std::initializer_list<std::pair<const char*, bool>> switches = {
      // The mesh is anything but the ball, including a model, so the maps are read at its own UVs.
      {"SWATCH", !frame.subject.isBall},
      // The mesh is a model that the felt was baked on.
      {"MODEL", frame.subject.isModel},
      // The ball's maps are octahedral instead of equirectangular.
      {"OCTAHEDRAL", frame.bake.manifest().mapping == Mapping::octahedral},
      // The slower, high-quality shading is used.
      {"HIGH", detail.quality == Quality::high && detail.mode != Mode::impostor},
      // The loft is shown.
      {"LOFT", detail.hasLoft},
      // The object lies on a ground, which flattens the fibres under it.
      {"RESTING", frame.groundMm.has_value()},
      // The mesh shadows itself through a shadow map.
      {"SHADOW_MAP", frame.shadowsItself()},
      // The ball has motion blur.
      {"SPIN", detail.spinRad > 0}};
  for (const auto& [name, isOn] : switches) {
    if (isOn) defines.emplace_back(name);
  }
  for (const Names& more : {frame.hostDefines, frame.lights.defines(), frame.bake.defines()})
    defines.insert(defines.end(), more.begin(), more.end());
}

}  // namespace

void View::apply(const Program& program) const {
  // The eye is homogeneous: an orthographic camera's is a direction, with w = 0.
  Eigen::Vector4f eye = eyeMm.homogeneous();
  if (isOrthographic) eye << eyeMm.normalized(), 0;
  program.set("uClipFromObject", clipFromObject);
  program.set("uEye", eye);
  // A pixel's width in millimetres is x + y * (the distance from the eye).
  program.set("uPixelMm", pixelMm);
  program.set("uLens", {apertureMm, focusDistanceMm});
}

void ShadowMap::apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const {
  // The sky's frame is the space of the lights, in which +Y is up. `spanMm` is the side of the cube
  // that the shadow map covers.
  program.set("uShadowFromLocal", (mapFromSky * Eigen::Affine3f(skyFromObject)).matrix());
  program.set("uShadowSpanMm", {spanMm});
}

const Program& FeltFrame::use(const char* vertex, const char* fragment, Names defines) const {
  addDefines(*this, defines);
  const Program& program = programs.use(vertex, fragment, defines);
  bake.apply(program);
  view.apply(program);
  lights.apply(program, skyFromObject);
  shadowMap.apply(program, skyFromObject);
  const Eigen::Vector3f up = skyFromObject.row(1);
  program.set("uLayerCount", {static_cast<float>(detail.layers)});
  // `shellSpacing` is an exponent on the shells' altitudes; 1 spaces them evenly.
  program.set("uShells", {static_cast<float>(detail.shells), shellSpacing});
  // This is the fraction of the loft's fibres that are drawn one by one.
  program.set("uLoftShare", {detail.loftFraction});
  // This is the ground's plane: its normal, and its distance below the origin.
  program.set("uRest", {up.x(), up.y(), up.z(), groundMm.value_or(0)});
  program.set("uGravity", Eigen::Vector3f(-up));
  // The nap leans as the object rotates. This vector is the axis about which the nap's top is
  // displaced, and its length is that displacement at the equator, in nap thicknesses.
  program.set("uSwayTurn", sway);
  // This is the motion blur: its axis, and the angle swept while the shutter is open.
  program.set("uSpin", {spinAxis.x(), spinAxis.y(), spinAxis.z(), detail.spinRad});
  // This is the typical length of one of the mesh's edges.
  program.set("uVertexMm", {mesh.vertexSpacingMm});
  if (setHostUniforms) setHostUniforms(program);
  return program;
}

}  // namespace feltbake
