// Selects the variant of the felt's shaders for one draw, and sets their uniforms.
//
// The nap is the felt's dense layer of matted fibres. The loft is the sparse layer of loose fibres
// that stands over the felt.
#include "runtime/felt_frame.hpp"

namespace feltbake {
namespace {

/// Appends the defines that select the variant of the shaders for this frame.
void addDefines(const FeltFrame& frame, Names& defines) {
  const Detail& detail = frame.detail;
  const std::initializer_list<std::pair<const char*, bool>> switches = {
      // The mesh is not the ball, so the maps are read at the mesh's own UVs.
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
  Eigen::Vector4f eye = eyeMm.homogeneous();
  if (isOrthographic) eye << eyeMm.normalized(), 0;
  program.set("uClipFromObject", clipFromObject);
  program.set("uEye", eye);
  program.set("uPixelMm", pixelMm);
  program.set("uLens", {apertureMm, focusDistanceMm});
}

void ShadowMap::apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const {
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
  program.set("uShells", {static_cast<float>(detail.shells), shellSpacing});
  // This is the fraction of the loft's fibres that are drawn one by one.
  program.set("uLoftShare", {detail.loftFraction});
  // This is the ground's plane: its normal, and its distance below the origin.
  program.set("uRest", {up.x(), up.y(), up.z(), groundMm.value_or(0)});
  program.set("uGravity", Eigen::Vector3f(-up));
  // This is how the nap trails behind a rotation: the axis, times a fraction of the nap's
  // thickness.
  program.set("uSwayTurn", sway);
  program.set("uSpin", {spinAxis.x(), spinAxis.y(), spinAxis.z(), detail.spinRad});
  program.set("uVertexMm", {mesh.vertexSpacingMm});
  if (setHostUniforms) setHostUniforms(program);
  return program;
}

}  // namespace feltbake
