#include "draw/renderer.hpp"

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "draw/passes.hpp"
#include "scene/meter.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

/// What lies behind the subject.
struct Backdrop {
  std::optional<SrgbColor> color;
  bool isFlat;    ///< a colour, a photograph, or nothing at all
  bool hasStage;  ///< without one, only the box around the subject is drawn and resolved
};

Backdrop backdropOf(const Settings& settings, const Lighting& lighting, bool isMap) {
  if (!settings.backplate.empty()) return {std::nullopt, true, !isMap && lighting.hasGround};
  std::optional<SrgbColor> color = parseColor(settings.background);
  if (settings.background.empty() && isMap) color = parseHexColor("#2a2c30");
  if (settings.background.empty() && !color && settings.light.setUp == SetUp::product)
    color = SrgbColor{1, 1, 1};
  if (settings.background.empty() && !lighting.hasGround && !color) color = lighting.backdrop;
  const bool isFlat = color || settings.background == "none";
  return {color, isFlat, !isMap && (!isFlat || lighting.hasGround)};
}

std::uint32_t seedOf(const Manifest& manifest) {
  const Json seed = bakedValue(manifest, "seed");
  return seed.is_number_unsigned() ? seed.get<std::uint32_t>() : 0;
}

Eigen::Vector4f premultiplied(const std::optional<SrgbColor>& color) {
  if (!color) return Eigen::Vector4f::Zero();
  return Eigen::Vector3f(linearFromSrgb(*color).data()).homogeneous();
}

float napReachMm(const Geometry& geometry, const GpuBake& bake) {
  const Material& material = bake.material();
  const float hazeMm = hazeReachMm(bake.growth() * material.loftHeightMm);
  return geometry.reachMm +
         std::max(material.heightRangeMm[1] + bake.growth() * material.napHeightMm, hazeMm);
}

Eigen::AlignedBox2f boundsPx(const Frame& frame) {
  const auto lifted = [&](float mm) { return frame.bake.liftedMm(mm, frame.geometry.radiusMm); };
  // With room for the lens to blur it.
  const float napMm =
      std::max(napReachMm(frame.geometry, frame.bake),
               frame.detail.loftShare > 0 ? lifted(frame.bake.loft().reachMm()) : 0) +
      0.1F * apertureMmOf(frame.settings);
  const Ribbons& strays = frame.bake.strays();
  if (!frame.detail.hasStrays) return frame.camera.boundsPx(napMm);
  if (!frame.subject.isBall || hasPivot(frame.settings.pivot) || frame.detail.turnRad > 0)
    return frame.camera.boundsPx(std::max(napMm, lifted(strays.reachMm())));
  Eigen::AlignedBox2f bounds =
      frame.camera.boundsPx(std::max(napMm, lifted(kFuzzRadii * frame.geometry.radiusMm)));
  for (const Eigen::Vector3f& pointMm : strays.tipsMm()) {
    bounds.extend(frame.camera.placePx(frame.worldFromObject * pointMm.normalized() *
                                       lifted(pointMm.norm())));
  }
  return bounds;
}

/// Fills in what the camera does to the light.
void develop(const Frame& frame, Canvas::Output& output) {
  const Settings& settings = frame.settings;
  const Lighting& lighting = frame.environment.lighting();
  const bool isHigh = frame.detail.quality == Quality::high;
  output.exposure = lighting.meter ? lighting.meter->exposure(frame.worldFromSky.row(2))
                                   : Eigen::Vector3f::Constant(lighting.exposure);
  output.exposure *= std::exp2(settings.exposureStops) / frame.environment.radianceScale();
  output.toneMap = toneMapOf(settings);
  output.hasGlare = isHigh && settings.has("glare");
  output.isSharpened = isHigh && settings.has("sharpen");
  output.hasGrain = settings.has("grain");
}

void drawSubject(const Frame& frame, bool isOverStage) {
  drawFelt(frame, isOverStage);
  if (!frame.settings.debug.empty()) return;
  if (frame.detail.loftShare > 0) drawLoft(frame);
  if (frame.detail.hasStrays) drawStrays(frame);
}

}  // namespace

Renderer::Renderer(std::unique_ptr<GpuBake> bake)
    : bake_(std::move(bake)), seed_(seedOf(bake_->manifest())) {}

void Renderer::setBake(std::unique_ptr<GpuBake> bake) {
  bake_ = std::move(bake);
  setMaterial(bake_->material());
  meshSettings_.reset();
  if (const std::uint32_t seed = seedOf(bake_->manifest()); std::exchange(seed_, seed) != seed)
    lighting_.reset();
}

void Renderer::setMaterial(const Material& material) {
  bake_->setMaterial(material);
  programs_.clear();  // they hold the old one
  environment_.reset();
}

void Renderer::load(const Settings& settings) {
  if (settings.backplate.empty()) {
    backplate_.reset();
  } else if (!backplate_ || backplate_->path() != settings.backplate) {
    backplate_ = std::make_shared<Backplate>(settings.backplate);
  }
  if (!lighting_ || lighting_->first != settings.light) {
    lighting_.emplace(settings.light, makeLighting(settings.light, skies_, seed_));
    environment_.reset();
  }
}

void Renderer::prepare(const Settings& settings, const Subject& subject) {
  load(settings);
  if (!environment_ || meshSettings_ != settings.mesh) {
    environment_ = Environment(lighting_->second, bake_->material(), subject.isBall, programs_,
                               geometry_.quad);
  }
  environment_->bounce(bake_->feltColor(), programs_, geometry_.quad);
  if (meshSettings_ == settings.mesh) return;
  meshSettings_.reset();  // a load that fails leaves no mesh
  if (subject.isModel) {
    geometry_.load(*bake_->model());
  } else {
    geometry_.load(settings.mesh, bake_->material());
  }
  meshSettings_ = settings.mesh;
}

Frame Renderer::frameFor(const Settings& settings, const Subject& subject, Size size, int samples) {
  const auto lifted = [&](const Ribbons& ribbons) {
    return bake_->liftedMm(ribbons.reachMm(), geometry_.radiusMm);
  };
  const float reachMm =
      std::max({napReachMm(geometry_, *bake_), subject.hasFibres ? lifted(bake_->strays()) : 0,
                detail_.loftShare > 0 ? lifted(bake_->loft()) : 0});
  const Eigen::Quaternionf tilt =
      rotationOf({settings.tiltDeg.value_or(environment_->lighting().tiltDeg), 0, 0});
  // A model stands upright on the ground, so it tips with it.
  pose_ = subject.isModel ? tilt * settings.rotation : settings.rotation;
  // The subject's weight flattens the nap under it.
  const float groundMm =
      subject.isBall ? geometry_.radiusMm
                     : geometry_.lowestMm(pose_.inverse() * tilt * Eigen::Vector3f::UnitY()) +
                           0.3F * bake_->material().napHeightMm;
  // A photographer focuses behind the nearest point, to hold both the face and the outline sharp.
  const float focusRadii = subject.isModel ? 0.4F : subject.shape == MeshShape::plane ? 0 : 0.8F;
  Camera camera(settings, {size.width * samples, size.height * samples},
                ballPx_ * static_cast<float>(samples), geometry_.radiusMm, reachMm, focusRadii);
  if (environment_->lighting().hasGround)
    camera.focusOnGround(tilt * Eigen::Vector3f::UnitY(), groundMm);
  return {settings,
          subject,
          detail_,
          camera,
          pose_.toRotationMatrix(),
          (tilt * rotationOf({0, settings.lightTurnDeg, 0})).toRotationMatrix(),
          groundMm,
          *bake_,
          *environment_,
          geometry_,
          programs_};
}

void Renderer::draw(const Settings& given, Size size, int savings) {
  const Subject subject(bake_->manifest().mapping, given.mesh);
  Settings settings = given;
  settings.mesh.shape = subject.shape;
  if (subject.isModel) settings.pivot = {};  // its maps belong where they are
  prepare(settings, subject);
  ballPx_ = ballPxOf(settings, size, geometry_.reachMm / geometry_.radiusMm);
  detail_ =
      chooseDetail(settings, subject,
                   subject.isBall ? ballPx_ : ballPx_ * Material().radiusMm / geometry_.radiusMm,
                   bake_->napLayers(), savings);
  if (bake_->manifest().loftCount == 0) detail_.loftShare = 0;
  if (subject.isBall) addSpin(detail_, settings, ballPx_, geometry_.radiusMm);

  const MapInfo* map = findMap(settings.debug);
  // A nap of a few pixels no longer hides the steps of a mesh's outline.
  const bool isNapThin = ballPx_ * bake_->material().napHeightMm < 12 * geometry_.radiusMm;
  const bool hasHardEdges = map != nullptr || (!subject.isBall && isNapThin);
  const int samples = settings.supersample > 0       ? settings.supersample
                      : hasHardEdges && savings == 0 ? 2
                                                     : 1;
  Frame frame = frameFor(settings, subject, size, samples);
  const Backdrop backdrop = backdropOf(settings, environment_->lighting(), map != nullptr);
  Canvas::Output output{size, samples, backdrop.hasStage ? Eigen::AlignedBox2f() : boundsPx(frame),
                        premultiplied(backdrop.color)};
  output.backplate = backplate_;
  output.isTransparent = backdrop.isFlat && !backdrop.color;
  output.hasShadowAlone = backdrop.hasStage && backdrop.isFlat;
  if (map == nullptr) develop(frame, output);
  if (!subject.isBall && map == nullptr) drawMeshShadows(frame);
  canvas_.begin(output);

  bake_->bind();
  const bool hasLens = detail_.quality == Quality::high && !frame.camera.isPinhole();
  if (output.hasShadowAlone) {
    drawShadowAlone(frame);
  } else if (backdrop.hasStage && hasLens) {
    canvas_.drawOutOfFocus(frame.camera.stageLens(), [&] { drawStage(frame); });
  } else if (backdrop.hasStage) {
    drawStage(frame);
  }
  if (backdrop.hasStage && detail_.loftShare > 0 && settings.has("shadows"))
    drawFibreShadows(frame);
  if (map != nullptr) {
    drawMapOnMesh(frame, map->id);
  } else if (hasLens) {
    frame.camera.deferBlur();
    canvas_.drawThroughLens(frame.camera.blur(), boundsPx(frame),
                            [&] { drawSubject(frame, false); });
  } else {
    drawSubject(frame, backdrop.hasStage);
  }
  if (settings.pivot.isMarked) drawPivotMarker(frame, output.exposure.y());
  checkGl("drawing");
}

void Renderer::drawMap(MapId id, int layer, Size size) {
  canvas_.begin({size});
  drawFlatMap(*bake_, programs_, geometry_.quad, id, layer);
}

}  // namespace feltbake
