#include "draw/frame.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

void addSwitches(const Frame& frame, Names& defines) {
  const Settings& settings = frame.settings;
  if (!frame.subject.isBall) defines.emplace_back("SWATCH");
  if (frame.bake.manifest().mapping == Mapping::octahedral) defines.emplace_back("OCTAHEDRAL");
  if (frame.detail.quality == Quality::high && frame.detail.mode != Mode::impostor)
    defines.emplace_back("HIGH");
  if (frame.bake.material().loftMeanCover > 0 && settings.has("loft")) defines.emplace_back("LOFT");
  if (frame.environment.lighting().hasGround) defines.emplace_back("RESTING");
  if (frame.subject.isModel) defines.emplace_back("MODEL");
  if (frame.shadowsItself()) defines.emplace_back("SHADOW_MAP");
  if (frame.detail.turnRad > 0) defines.emplace_back("SPIN");
  if (hasPivot(settings.pivot)) defines.emplace_back("PIVOT");
  if (contains(kTerms, settings.debug)) defines.push_back("ONLY_TERM " + settings.debug);
  for (const std::string& effect : kEffects) {
    if (!contains(settings.without, effect)) continue;
    std::string name = effect;
    for (char& letter : name) letter = static_cast<char>(letter - 'a' + 'A');
    defines.push_back("WITH_" + name + " 0.0");
  }
}

const Program& useIn(const Frame& frame, const Eigen::Matrix3f& worldFromLocal, const char* vertex,
                     const char* fragment, Names defines) {
  for (const std::string& define : frame.environment.defines()) defines.push_back(define);
  for (const std::string& define : frame.bake.defines()) defines.push_back(define);
  const Program& program = frame.programs.use(vertex, fragment, defines);
  frame.bake.apply(program);
  frame.camera.apply(program, worldFromLocal);
  frame.environment.apply(program, frame.worldFromSky.transpose() * worldFromLocal);
  const Geometry& geometry = frame.geometry;
  program.set("uStage", {frame.groundMm, geometry.radiusMm});
  program.set("uShadowFromLocal",
              (geometry.shadows.mapFromWorld * Eigen::Affine3f(worldFromLocal)).matrix());
  program.set("uShadowSpanMm", {geometry.shadows.spanMm});
  return program;
}

}  // namespace

bool hasPivot(const Pivot& pivot) {
  return pivot.isMarked || pivot.scale != 1 || pivot.turnDeg != 0;
}

const Program& Frame::use(const char* vertex, const char* fragment, const Names& more) const {
  Names defines = more;
  addSwitches(*this, defines);
  const Program& program = useIn(*this, worldFromObject, vertex, fragment, defines);
  program.set("uLayerCount", {static_cast<float>(detail.layers)});
  program.set("uShells", {static_cast<float>(detail.shells), settings.shellSpacing});
  program.set("uLoftShare", {detail.loftShare});
  const Eigen::Vector3f up = worldFromObject.transpose() * worldFromSky.col(1);
  program.set("uRest", {up.x(), up.y(), up.z(), groundMm});
  program.set("uGravity", Eigen::Vector3f(-up));
  program.set("uSwayTurn", Eigen::Vector3f(worldFromObject.transpose() * settings.sway));
  const Eigen::Vector3f axis = worldFromObject.row(1);
  program.set("uSpin", {axis.x(), axis.y(), axis.z(), detail.turnRad});
  program.set("uVertexMm", {geometry.vertexMm});

  const Pivot& pivot = settings.pivot;
  const auto [x, y, z] = subject.isBall
                             ? directionAt(Mapping::equirect, {pivot.uv.x(), pivot.uv.y()})
                             : Direction{pivot.uv.x(), pivot.uv.y(), 0};
  const auto turnRad = static_cast<float>(pivot.turnDeg * kRadiansPerDegree);
  program.set("uPivot", Eigen::Vector3f(Eigen::Vector3d(x, y, z).cast<float>()));
  program.set("uPivotTurn", {std::cos(turnRad), std::sin(turnRad), pivot.scale});
  return program;
}

const Program& Frame::useOnStage(const char* vertex, const char* fragment,
                                 const Names& more) const {
  return useIn(*this, worldFromSky, vertex, fragment, more);
}

}  // namespace feltbake
