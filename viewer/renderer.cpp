#include "renderer.hpp"

#include "base/portable_math.hpp"
#include "meshes.hpp"

namespace feltbake {
namespace {

using Eigen::Matrix3f;
using Eigen::Vector3f;

float radians(float degrees) {
  return degrees * static_cast<float>(kRadiansPerDegree);
}

bool hasPivot(const Pivot& pivot) {
  return pivot.isMarked || pivot.scale != 1 || pivot.turnDeg != 0;
}

Names definesFor(const Settings& settings, bool isBall, Mapping mapping) {
  Names defines;
  if (!isBall) defines.emplace_back("SWATCH");
  if (mapping == Mapping::octahedral) defines.emplace_back("OCTAHEDRAL");
  if (hasPivot(settings.pivot)) defines.emplace_back("PIVOT");
  if (contains(kTerms, settings.debug)) defines.push_back("ONLY_TERM " + settings.debug);
  for (const std::string& effect : kEffects) {
    if (!contains(settings.without, effect)) continue;
    std::string name = effect;
    for (char& letter : name) letter = static_cast<char>(letter - 'a' + 'A');
    defines.push_back("WITH_" + name + " 0.0");
  }
  return defines;
}

Eigen::Vector4f opaque(const SrgbColor& color) {
  return Vector3f(linearFromSrgb(color).data()).homogeneous();
}

}  // namespace

struct Renderer::Frame {
  const Settings& settings;
  bool isBall;
  Camera camera;
  Matrix3f worldFromObject;
  Matrix3f worldFromSky;
  Names defines;
};

Renderer::Renderer(std::unique_ptr<GpuBake> bake) : bake_(std::move(bake)) {}

void Renderer::setBake(std::unique_ptr<GpuBake> bake) {
  bake_ = std::move(bake);
  programs_.clear();  // they hold the old material
  lightSettings_.reset();
  meshSettings_.reset();
}

void Renderer::prepare(const Settings& settings, bool isBall) {
  LightSettings light = settings.light;
  light.ground = light.ground && isBall;  // its shadow is a sphere's
  if (lightSettings_ != light) {
    environment_ = Environment(makeLighting(light), bake_->material(), programs_, quad_);
    lightSettings_ = light;
  }
  if (meshSettings_ != settings.mesh) {
    const Mesh mesh = buildMesh(settings.mesh, bake_->material());
    static_assert(sizeof(MeshVertex) == 12 * sizeof(float));
    mesh_ = GlMesh({mesh.vertices[0].positionMm.data(), mesh.vertices.size() * 12}, {3, 3, 3, 2, 1},
                   mesh.indices);
    meshRadiusMm_ = mesh.radiusMm;
    meshReachMm_ = mesh.reachMm;
    meshVertexMm_ = mesh.vertexMm;
    meshSettings_ = settings.mesh;
  }
}

Eigen::AlignedBox2f Renderer::boundsPx(const Frame& frame, float napReachMm) const {
  const StrayRibbons& strays = bake_->strays();
  if (!detail_.hasStrays) return frame.camera.boundsPx(napReachMm);
  if (hasPivot(frame.settings.pivot))
    return frame.camera.boundsPx(std::max(napReachMm, strays.reachMm()));
  Eigen::AlignedBox2f bounds = frame.camera.boundsPx(std::max(napReachMm, strays.fuzzReachMm()));
  for (const Vector3f& pointMm : strays.outliersMm())
    bounds.extend(frame.camera.placePx(frame.worldFromObject * pointMm));
  return bounds;
}

void Renderer::draw(const Settings& given, Size size, int savings) {
  Settings settings = given;
  if (settings.mesh.shape.empty()) settings.mesh.shape = bake_->isSwatch() ? "plane" : "sphere";
  const bool isBall = !bake_->isSwatch() && settings.mesh.shape == "sphere";
  prepare(settings, isBall);
  const Material& material = bake_->material();
  const Lighting& lighting = environment_->lighting();
  const bool isMap = findMap(settings.debug) != nullptr;
  ballPx_ = ballPxOf(settings, size, meshReachMm_ / meshRadiusMm_);
  detail_ = chooseDetail(settings, isBall, ballPx_, bake_->napLayers(), savings);

  const int samples = settings.supersample > 0            ? settings.supersample
                      : (isBall && !isMap) || savings > 0 ? 1
                                                          : 2;
  const float napReachMm = meshReachMm_ + material.heightRangeMm[1] + material.napHeightMm;
  const Frame frame{
      settings,
      isBall,
      Camera(settings, {size.width * samples, size.height * samples},
             ballPx_ * static_cast<float>(samples), meshRadiusMm_,
             std::max(napReachMm, isBall ? bake_->strays().reachMm() : 0)),
      settings.rotation.toRotationMatrix(),
      rotationOf({settings.tiltDeg.value_or(lighting.tiltDeg), 0, 0}).toRotationMatrix() *
          rotationOf({0, settings.lightTurnDeg, 0}).toRotationMatrix(),
      definesFor(settings, isBall, bake_->manifest().mapping)};

  // With a flat colour behind it, only the box around the ball is drawn and resolved.
  std::optional<SrgbColor> color = parseColor(settings.background);
  if (settings.background.empty() && isMap) color = parseHexColor("#2a2c30");
  if (settings.background.empty() && !lighting.hasGround && !color) color = lighting.backdrop;
  const bool isFlat = color || settings.background == "none";
  const bool hasStage = !isMap && (!isFlat || lighting.hasGround);
  canvas_.begin({size, samples, hasStage ? Eigen::AlignedBox2f() : boundsPx(frame, napReachMm),
                 color ? opaque(*color) : Eigen::Vector4f::Zero(),
                 isMap ? 1
                       : std::exp2(settings.exposureStops) * lighting.exposure /
                             environment_->radianceScale(),
                 isMap ? "none" : settings.toneMap});

  bake_->bind();
  if (hasStage) drawStage(frame, isFlat);
  if (hasStage || detail_.mode == "shells") glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  drawFelt(frame);
  glFlush();  // so that the felt is being drawn while the strays are sent
  glEnable(GL_BLEND);
  glDepthMask(GL_FALSE);
  if (detail_.hasStrays && settings.debug.empty()) drawStrays(frame);
  glDisable(GL_DEPTH_TEST);
  if (settings.pivot.isMarked) {
    use(frame, "shells.vert", "marker.frag", {"FLOOR"})
        .set("uMarkerRadiance", {0.8F / canvas_.exposure()});
    mesh_.draw();
  }
  glDepthMask(GL_TRUE);
  glDisable(GL_CULL_FACE);
  glDisable(GL_BLEND);
  checkGl("drawing");
}

const Program& Renderer::use(const Frame& frame, const char* vertex, const char* fragment,
                             const Names& more) {
  Names defines = frame.defines;
  for (const std::string& define : environment_->defines()) defines.push_back(define);
  for (const std::string& define : bake_->defines()) defines.push_back(define);
  defines.insert(defines.end(), more.begin(), more.end());
  const Program& program = programs_.use(vertex, fragment, defines);
  bake_->apply(program);
  frame.camera.apply(program, frame.worldFromObject);
  environment_->apply(program, frame.worldFromSky.transpose() * frame.worldFromObject);
  program.set("uLayerCount", {static_cast<float>(detail_.layers)});
  program.set("uShells", {static_cast<float>(detail_.shells), frame.settings.shellSpacing});
  program.set("uVertexMm", {meshVertexMm_});

  const Pivot& pivot = frame.settings.pivot;
  const auto [x, y, z] = frame.isBall ? directionAt(Mapping::equirect, {pivot.uv.x(), pivot.uv.y()})
                                      : Direction{pivot.uv.x(), pivot.uv.y(), 0};
  program.set("uPivot", Vector3f(Eigen::Vector3d(x, y, z).cast<float>()));
  program.set("uPivotTurn",
              {std::cos(radians(pivot.turnDeg)), std::sin(radians(pivot.turnDeg)), pivot.scale});
  return program;
}

void Renderer::drawStage(const Frame& frame, bool isShadowOnly) {
  Names defines = environment_->defines();
  defines.push_back(materialDefine(bake_->material()));
  if (isShadowOnly) defines.emplace_back("SHADOW_ONLY");
  const Program& program = programs_.use("screen.vert", "stage.frag", defines);
  bake_->apply(program);
  frame.camera.apply(program, frame.worldFromSky);
  environment_->apply(program, Matrix3f::Identity());
  const float turnRad = -radians(frame.settings.lightTurnDeg);
  program.set("uGrainTurn", {std::cos(turnRad), std::sin(turnRad)});
  quad_.draw();
}

void Renderer::drawFelt(const Frame& frame) {
  const Settings& settings = frame.settings;
  if (const MapInfo* map = findMap(settings.debug)) {
    Names defines = {"FLOOR"};
    if (map->id == MapId::napLayers) defines.emplace_back("SHOW_ARRAY");
    showMap(use(frame, "shells.vert", "inspect.frag", defines), map->id, settings.debugMip,
            settings.debugLayer);
    mesh_.draw();
  } else if (detail_.mode == "shells") {
    use(frame, "shells.vert", "shells.frag", {"FLOOR"});
    mesh_.draw();
    glDepthMask(GL_FALSE);
    use(frame, "shells.vert", "shells.frag");
    mesh_.draw(detail_.shells);
  } else {
    use(frame, "quad.vert", detail_.mode == "march" ? "march.frag" : "impostor.frag");
    trimmedQuad_.draw();
  }
}

void Renderer::drawStrays(const Frame& frame) {
  use(frame, "strays.vert", "strays.frag");
  glDisable(GL_CULL_FACE);
  if (hasPivot(frame.settings.pivot)) {
    bake_->strays().drawAll();  // they are no longer where they were grouped
  } else {
    bake_->strays().draw(frame.worldFromObject.transpose() * frame.camera.eyeMm());
  }
  glEnable(GL_CULL_FACE);
}

void Renderer::showMap(const Program& program, MapId id, int mip, int layer) {
  // The styles of shaders/inspect.glsl, in the order of PixelFormat: grey, signed, vector, raw,
  // colour.
  constexpr std::array<float, 5> kStyles = {1, 3, 4, 2, 0};
  const Material& material = bake_->material();
  const float range = id == MapId::height
                          ? std::max({-material.heightRangeMm[0], material.heightRangeMm[1], 1e-3F})
                          : material.radiusMm;
  bake_->bindShown(id);
  program.set("uShow", {kStyles[static_cast<std::size_t>(infoOf(id).format)],
                        static_cast<float>(mip), static_cast<float>(layer), range});
}

void Renderer::drawMap(MapId id, int layer, Size size) {
  canvas_.begin({size});
  Names defines = {"FLAT"};
  if (id == MapId::napLayers) defines.emplace_back("SHOW_ARRAY");
  showMap(programs_.use("screen.vert", "inspect.frag", defines), id, -1, layer);
  quad_.draw();
}

}  // namespace feltbake
