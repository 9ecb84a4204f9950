// Passes feltview's settings to the felt's shaders, and to those of the studio. A Frame is the
// state of one rendered image, and its `felt` (a FeltFrame) is the part that the runtime reads.
//
// The sky's frame is the space of the lights, in which +Y is up.
#include "studio/frame.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// Returns the defines that show one term of the shading alone, or switch effects off.
Names debugDefines(const Settings& settings) {
  // Each WITH_ define is a float that scales one effect, so 0.0 switches that effect off.
  Names defines;
  // kTerms names the shading terms, such as "sheen". kEffects names the effects that can be
  // switched off, and has() says whether one is on.
  if (contains(kTerms, settings.debug)) defines.push_back("ONLY_TERM " + settings.debug);
  for (const std::string& effect : kEffects) {
    if (settings.has(effect)) continue;
    std::string name = effect;
    for (char& character : name) character = static_cast<char>(character - 'a' + 'A');
    defines.push_back("WITH_" + name + " 0.0");
  }
  return defines;
}

void setPivotUniforms(const Program& program, const Pivot& pivot, bool isBall) {
  Eigen::Vector3f centre(pivot.uv.x(), pivot.uv.y(), 0);
  if (isBall) centre = directionAt(Mapping::equirect, {pivot.uv.x(), pivot.uv.y()}).cast<float>();
  const auto angleRad = static_cast<float>(pivot.rotationDeg * kRadiansPerDegree);
  program.set("uPivot", centre);
  program.set("uPivotTransform", {std::cos(angleRad), std::sin(angleRad), pivot.scale});
}

/// Sets the uniforms that the studio's own shaders read, beyond those of the felt's shaders.
void setStudioUniforms(const Program& program, const Frame& frame,
                       const Eigen::Matrix3f& worldFromLocal) {
  frame.camera.applyRays(program, worldFromLocal);
  frame.environment.applySky(program);
  // These are the ground's distance below the origin, and the subject's radius.
  program.set("uStage", {frame.groundMm, frame.felt.mesh.radiusMm});
}

}  // namespace

bool hasPivot(const Pivot& pivot) {
  return pivot.isMarked || pivot.scale != 1 || pivot.rotationDeg != 0;
}

void applySettings(Frame& frame) {
  const Settings& settings = frame.settings;
  FeltFrame& felt = frame.felt;
  felt.spinAxis = frame.worldFromObject.row(1);
  // The sway is how the felt's fibres trail behind a rotation.
  felt.sway = frame.worldFromObject.transpose() * settings.sway;
  felt.shellSpacing = settings.shellSpacing;
  if (frame.environment.lighting().hasGround) felt.groundMm = frame.groundMm;
  // Culling uses the fibres' baked positions, which a transform about the pivot would change.
  felt.canCullFibres = !hasPivot(settings.pivot);
  felt.hostDefines = debugDefines(settings);
  // PIVOT makes the shaders transform the texture about the pivot.
  if (hasPivot(settings.pivot)) felt.hostDefines.emplace_back("PIVOT");
  felt.setHostUniforms = [&frame](const Program& program) {
    setStudioUniforms(program, frame, frame.worldFromObject);
    setPivotUniforms(program, frame.settings.pivot, frame.felt.subject.isBall);
  };
}

/// Binds one of the stage's programs, which work in the sky's frame, and sets its uniforms.
const Program& Frame::useOnStage(const char* vertex, const char* fragment, Names defines) const {
  for (const Names& more : {environment.defines(), felt.bake.defines()})
    defines.insert(defines.end(), more.begin(), more.end());
  const Program& program = felt.programs.use(vertex, fragment, defines);
  felt.bake.apply(program);
  camera.view(worldFromSky).apply(program);
  felt.lights.apply(program, Eigen::Matrix3f::Identity());
  felt.shadowMap.apply(program, Eigen::Matrix3f::Identity());
  setStudioUniforms(program, *this, worldFromSky);
  return program;
}

}  // namespace feltbake
