#include "draw/renderer.hpp"

#include "draw/passes.hpp"
#include "scene/meshes.hpp"
#include "scene/subject.hpp"

namespace feltbake {
namespace {

/// What lies behind the subject.
struct Backdrop {
  std::optional<SrgbColor> color;
  bool isFlat;    ///< a colour, or nothing at all
  bool hasStage;  ///< without one, only the box around the subject is drawn and resolved
};

Backdrop backdropOf(const Settings& settings, const Lighting& lighting, bool isMap) {
  std::optional<SrgbColor> color = parseColor(settings.background);
  if (settings.background.empty() && isMap) color = parseHexColor("#2a2c30");
  if (settings.background.empty() && !lighting.hasGround && !color) color = lighting.backdrop;
  const bool isFlat = color || settings.background == "none";
  return {color, isFlat, !isMap && (!isFlat || lighting.hasGround)};
}

Eigen::Vector4f premultiplied(const std::optional<SrgbColor>& color) {
  if (!color) return Eigen::Vector4f::Zero();
  return Eigen::Vector3f(linearFromSrgb(*color).data()).homogeneous();
}

float napReachMm(const Geometry& geometry, const Material& material) {
  return geometry.reachMm + material.heightRangeMm[1] + material.napHeightMm;
}

Eigen::AlignedBox2f boundsPx(const Frame& frame) {
  const float napMm = napReachMm(frame.geometry, frame.bake.material());
  const StrayRibbons& strays = frame.bake.strays();
  if (!frame.detail.hasStrays) return frame.camera.boundsPx(napMm);
  if (hasPivot(frame.settings.pivot))
    return frame.camera.boundsPx(std::max(napMm, strays.reachMm()));
  Eigen::AlignedBox2f bounds = frame.camera.boundsPx(std::max(napMm, strays.fuzzReachMm()));
  for (const Eigen::Vector3f& pointMm : strays.outliersMm())
    bounds.extend(frame.camera.placePx(frame.worldFromObject * pointMm));
  return bounds;
}

}  // namespace

Renderer::Renderer(std::unique_ptr<GpuBake> bake) : bake_(std::move(bake)) {}

void Renderer::setBake(std::unique_ptr<GpuBake> bake) {
  bake_ = std::move(bake);
  setMaterial(bake_->material());
  meshSettings_.reset();
}

void Renderer::setMaterial(const Material& material) {
  bake_->setMaterial(material);
  programs_.clear();  // they hold the old one
  if (environment_)
    environment_ = Environment(environment_->lighting(), material, programs_, geometry_.quad);
}

void Renderer::prepare(const Settings& settings, bool isBall) {
  LightSettings light = settings.light;
  light.ground = light.ground && isBall;  // its shadow is a sphere's
  if (lightSettings_ != light) {
    environment_ =
        Environment(makeLighting(light, skies_), bake_->material(), programs_, geometry_.quad);
    lightSettings_ = light;
  }
  if (meshSettings_ != settings.mesh) {
    const Mesh mesh = buildMesh(settings.mesh, bake_->material());
    static_assert(sizeof(MeshVertex) == 12 * sizeof(float));
    geometry_.mesh = GlMesh({mesh.vertices[0].positionMm.data(), mesh.vertices.size() * 12},
                            {3, 3, 3, 2, 1}, mesh.indices);
    geometry_.radiusMm = mesh.radiusMm;
    geometry_.reachMm = mesh.reachMm;
    geometry_.vertexMm = mesh.vertexMm;
    meshSettings_ = settings.mesh;
  }
}

Frame Renderer::frameFor(const Settings& settings, bool isBall, Size size, int samples) {
  const float reachMm =
      std::max(napReachMm(geometry_, bake_->material()), isBall ? bake_->strays().reachMm() : 0);
  const float tiltDeg = settings.tiltDeg.value_or(environment_->lighting().tiltDeg);
  return {
      settings,
      isBall,
      detail_,
      Camera(settings, {size.width * samples, size.height * samples},
             ballPx_ * static_cast<float>(samples), geometry_.radiusMm, reachMm),
      settings.rotation.toRotationMatrix(),
      (rotationOf({tiltDeg, 0, 0}) * rotationOf({0, settings.lightTurnDeg, 0})).toRotationMatrix(),
      *bake_,
      *environment_,
      geometry_,
      programs_};
}

void Renderer::draw(const Settings& given, Size size, int savings) {
  const Subject subject(bake_->manifest().mapping, given.mesh);
  Settings settings = given;
  settings.mesh.shape = subject.shape;
  prepare(settings, subject.isBall);
  ballPx_ = ballPxOf(settings, size, geometry_.reachMm / geometry_.radiusMm);
  detail_ = chooseDetail(settings, subject.isBall, ballPx_, bake_->napLayers(), savings);

  const MapInfo* map = findMap(settings.debug);
  const bool hasHardEdges = !subject.isBall || map != nullptr;
  const int samples = settings.supersample > 0       ? settings.supersample
                      : hasHardEdges && savings == 0 ? 2
                                                     : 1;
  const Frame frame = frameFor(settings, subject.isBall, size, samples);
  const Backdrop backdrop = backdropOf(settings, environment_->lighting(), map != nullptr);
  Canvas::Output output{size, samples, backdrop.hasStage ? Eigen::AlignedBox2f() : boundsPx(frame),
                        premultiplied(backdrop.color)};
  if (map == nullptr) {
    output.exposure = std::exp2(settings.exposureStops) * environment_->lighting().exposure /
                      environment_->radianceScale();
    output.toneMap = toneMapOf(settings);
  }
  canvas_.begin(output);

  bake_->bind();
  if (backdrop.hasStage) drawStage(frame, backdrop.isFlat);
  if (map != nullptr) {
    drawMapOnMesh(frame, map->id);
  } else {
    drawFelt(frame, backdrop.hasStage);
  }
  if (detail_.hasStrays && settings.debug.empty()) drawStrays(frame);
  if (settings.pivot.isMarked) drawPivotMarker(frame, output.exposure);
  checkGl("drawing");
}

void Renderer::drawMap(MapId id, int layer, Size size) {
  canvas_.begin({size});
  drawFlatMap(*bake_, programs_, geometry_.quad, id, layer);
}

}  // namespace feltbake
