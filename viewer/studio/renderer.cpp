// Draws one of feltview's frames: the shadows, the stage, the felt and its loose fibres, in that
// order. `ballPx` is the subject's width on screen. A Frame is the state of one rendered image, and
// its `felt` is the part that the runtime reads. The sky's frame is the space of the lights, with
// +Y up. `canvas_` is the render target with its post-processing, and `environment_` is the
// lighting on the GPU.
#include "studio/renderer.hpp"

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "shading/detail_levels.hpp"
#include "studio/meter.hpp"
#include "studio/passes.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// The subject's weight flattens the nap under it to this fraction of its height.
constexpr float kFlattenedNapFraction = 0.3F;
/// The bounds on screen are widened by this fraction of the aperture, to hold the defocus blur.
constexpr float kBlurMarginPerAperture = 0.1F;
/// A nap that is thinner than this on screen no longer hides the aliasing of a mesh's outline.
constexpr float kMinAntialiasingNapPx = 6;

// The camera is focused this many radii in front of the origin, for a model and for a built-in
// shape other than the plane. A photographer focuses behind the nearest point, to keep both the
// front and the outline sharp.
constexpr float kModelFocusRadii = 0.4F;
constexpr float kSolidShapeFocusRadii = 0.8F;

/// Describes what lies behind the subject.
struct Backdrop {
  std::optional<SrgbColor> color;
  bool isFlat;  ///< Whether the backdrop is a colour, a photograph or transparent.
  /// Whether the ground or the sky is drawn. If not, only the box around the subject is drawn and
  /// resolved.
  bool hasStage;
};

/// `showsMap` says that a debug view shows a baked map in place of the shaded felt.
Backdrop backdropOf(const Settings& settings, const Lighting& lighting, bool showsMap) {
  if (!settings.backplate.empty())
    return {.color = std::nullopt, .isFlat = true, .hasStage = !showsMap && lighting.hasGround};
  std::optional<SrgbColor> color = parseColor(settings.background);
  if (settings.background.empty() && showsMap) color = parseHexColor("#2a2c30");
  if (settings.background.empty() && !color && settings.light.setUp == SetUp::product)
    color = SrgbColor{1, 1, 1};
  if (settings.background.empty() && !lighting.hasGround && !color) color = lighting.backdrop;
  const bool isFlat = color || settings.background == "none";
  return {color, isFlat, !showsMap && (!isFlat || lighting.hasGround)};
}

std::uint32_t seedOf(const Manifest& manifest) {
  const Json seed = bakedValue(manifest, "seed");
  return seed.is_number_unsigned() ? seed.get<std::uint32_t>() : 0;
}

Eigen::Vector4f premultiplied(const std::optional<SrgbColor>& color) {
  if (!color) return Eigen::Vector4f::Zero();
  return Eigen::Vector3f(linearFromSrgb(*color).data()).homogeneous();
}

/// Returns the radius of the sphere that holds the mesh with its nap and its haze.
float napBoundingRadiusMm(const FeltMesh& mesh, const GpuBake& bake) {
  const Material& material = bake.material();
  // growth() is the factor by which the live finish raises the fibres, and heightRangeMm is the
  // lowest and highest value of the height map.
  const float hazeMm = maxHazeHeightMm(bake.growth() * material.loftHeightMm);
  return mesh.boundingRadiusMm +
         std::max(material.heightRangeMm[1] + bake.growth() * material.napHeightMm, hazeMm);
}

/// Returns the bounds on screen of the subject and all of its fibres.
Eigen::AlignedBox2f boundsPx(const Frame& frame) {
  // Returns a baked distance from the centre, after the live finish has raised the fibres.
  const auto grownMm = [&](float mm) {
    return frame.felt.bake.grownDistanceMm(mm, frame.felt.mesh.radiusMm);
  };
  const float napMm = std::max(napBoundingRadiusMm(frame.felt.mesh, frame.felt.bake),
                               frame.felt.detail.loftFraction > 0
                                   ? grownMm(frame.felt.bake.loft().boundingRadiusMm())
                                   : 0) +
                      kBlurMarginPerAperture * apertureMmOf(frame.settings);
  const Ribbons& strays = frame.felt.bake.strays();
  if (!frame.felt.detail.hasStrays) return frame.camera.boundsPx(napMm);
  if (!frame.felt.subject.isBall || hasPivot(frame.settings.pivot) || frame.felt.detail.spinRad > 0)
    return frame.camera.boundsPx(std::max(napMm, grownMm(strays.boundingRadiusMm())));
  // On a still ball, the few long strays are projected one by one, which gives tighter bounds.
  Eigen::AlignedBox2f bounds =
      frame.camera.boundsPx(std::max(napMm, grownMm(kFuzzExtentRadii * frame.felt.mesh.radiusMm)));
  for (const Eigen::Vector3f& pointMm : strays.outlyingPointsMm()) {
    bounds.extend(frame.camera.projectToPixels(frame.worldFromObject * pointMm.normalized() *
                                               grownMm(pointMm.norm())));
  }
  return bounds;
}

/// Fills in the exposure, the tone map and the camera effects of `output`.
void setPostProcessing(const Frame& frame, Canvas::Output& output) {
  const Settings& settings = frame.settings;
  const Lighting& lighting = frame.environment.lighting();
  const bool isHigh = frame.felt.detail.quality == Quality::high;
  // The meter is the automatic exposure. radianceScale() is the pre-exposure, which is undone here.
  output.exposure = lighting.meter ? lighting.meter->exposure(frame.worldFromSky.row(2))
                                   : Eigen::Vector3f::Constant(lighting.exposure);
  output.exposure *= std::exp2(settings.exposureStops) / frame.environment.radianceScale();
  output.toneMap = toneMapOf(settings);
  output.hasGlare = isHigh && settings.has("glare");
  output.isSharpened = isHigh && settings.has("sharpen");
  output.hasGrain = settings.has("grain");
}

void drawSubject(const Frame& frame, bool isOverStage) {
  drawFelt(frame.felt, isOverStage);
  glFlush();  // The driver can then draw the felt while the fibres are being submitted.
  if (frame.settings.debug.empty()) drawLooseFibres(frame.felt);
}

}  // namespace

Renderer::Renderer(std::unique_ptr<GpuBake> bake)
    : bake_(std::move(bake)), seed_(seedOf(bake_->manifest())) {}

void Renderer::setBake(std::unique_ptr<GpuBake> bake) {
  bake_ = std::move(bake);
  inspectedMap_ = {};
  setMaterial(bake_->material());
  meshSettings_.reset();
  if (const std::uint32_t seed = seedOf(bake_->manifest()); std::exchange(seed_, seed) != seed)
    lighting_.reset();
}

void Renderer::setMaterial(const Material& material) {
  bake_->setMaterial(material);
  // The old material may be compiled into the programs.
  if (!bake_->hasMaterialUniforms()) programs_.clear();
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

/// Rebuilds the lighting and the mesh if their settings have changed.
void Renderer::prepare(const Settings& settings, const Subject& subject) {
  load(settings);
  if (!environment_ || meshSettings_ != settings.mesh) {
    environment_ =
        Environment(lighting_->second, bake_->material(), subject.isBall, programs_, stage_.quad);
  }
  environment_->setBounceColor(bake_->feltColor(), programs_, stage_.quad);
  if (meshSettings_ == settings.mesh) return;
  mesh_ = std::make_unique<FeltMesh>(*bake_, settings.mesh);
  meshSettings_ = settings.mesh;
}

Frame Renderer::frameFor(const Settings& settings, const Subject& subject, Size size, int samples) {
  const auto grownMm = [&](const Ribbons& ribbons) {
    return bake_->grownDistanceMm(ribbons.boundingRadiusMm(), mesh_->radiusMm);
  };
  const float boundingRadiusMm = std::max({napBoundingRadiusMm(*mesh_, *bake_),
                                           subject.hasFibres ? grownMm(bake_->strays()) : 0,
                                           detail_.loftFraction > 0 ? grownMm(bake_->loft()) : 0});
  const Eigen::Quaternionf tilt =
      rotationOf({settings.tiltDeg.value_or(environment_->lighting().tiltDeg), 0, 0});
  // A model stands upright on the ground, so it tilts with the ground.
  pose_ = subject.isModel ? tilt * settings.rotation : settings.rotation;
  // This is the ground's distance below the origin.
  const float groundMm =
      subject.isBall
          ? mesh_->radiusMm
          : mesh_->depthBelowOriginMm(pose_.inverse() * tilt * Eigen::Vector3f::UnitY()) +
                kFlattenedNapFraction * bake_->material().napHeightMm;
  const float focusRadii = subject.isModel                     ? kModelFocusRadii
                           : subject.shape == MeshShape::plane ? 0
                                                               : kSolidShapeFocusRadii;
  Camera camera(settings, {size.width * samples, size.height * samples},
                ballPx_ * static_cast<float>(samples), mesh_->radiusMm, boundingRadiusMm,
                focusRadii);
  if (environment_->lighting().hasGround)
    camera.focusOnGround(tilt * Eigen::Vector3f::UnitY(), groundMm);
  const Eigen::Matrix3f worldFromObject = pose_.toRotationMatrix();
  const Eigen::Matrix3f worldFromSky =
      (tilt * rotationOf({0, settings.lightRotationDeg, 0})).toRotationMatrix();
  return {
      settings,
      camera,
      worldFromObject,
      worldFromSky,
      groundMm,
      *environment_,
      stage_,
      {*bake_, *mesh_, programs_, stage_.shadowMap, subject, detail_, camera.view(worldFromObject),
       environment_->shaderLights(), worldFromSky.transpose() * worldFromObject}};
}

/// Each level of `reduction` gives up some detail for speed.
void Renderer::draw(const Settings& requested, Size size, int reduction) {
  const Subject subject(bake_->manifest().mapping, requested.mesh);
  Settings settings = requested;
  settings.mesh.shape = subject.shape;
  if (subject.isModel) settings.pivot = {};  // A model's maps fit its mesh, so they cannot move.
  prepare(settings, subject);
  ballPx_ = ballPxOf(settings, size, mesh_->boundingRadiusMm / mesh_->radiusMm);
  detail_ = chooseDetail(detailOptionsOf(settings), subject, *bake_, *mesh_, ballPx_, reduction);

  // `map` is null unless a debug view shows one of the baked maps.
  const MapInfo* map = findMap(settings.debug);
  const bool isNapThin =
      ballPx_ * bake_->material().napHeightMm < 2 * kMinAntialiasingNapPx * mesh_->radiusMm;
  const bool hasHardEdges = map != nullptr || (!subject.isBall && isNapThin);
  const int samples = settings.supersample > 0         ? settings.supersample
                      : hasHardEdges && reduction == 0 ? 2
                                                       : 1;
  Frame frame = frameFor(settings, subject, size, samples);
  applySettings(frame);
  const Backdrop backdrop = backdropOf(settings, environment_->lighting(), map != nullptr);
  Canvas::Output output{size, samples, backdrop.hasStage ? Eigen::AlignedBox2f() : boundsPx(frame),
                        premultiplied(backdrop.color)};
  output.backplate = backplate_;
  output.isTransparent = backdrop.isFlat && !backdrop.color;
  // A shadow catcher is an invisible ground that shows only the subject's shadow.
  output.hasShadowCatcher = backdrop.hasStage && backdrop.isFlat;
  if (map == nullptr) setPostProcessing(frame, output);
  if (!subject.isBall && map == nullptr) drawMeshShadows(frame);
  canvas_.begin(output);

  bake_->bind();
  const bool hasLens = detail_.quality == Quality::high && !frame.camera.isPinhole();
  if (output.hasShadowCatcher) {
    drawShadowCatcher(frame);
  } else if (backdrop.hasStage && hasLens) {
    canvas_.drawBlurredStage(frame.camera.stageLens(), [&] { drawStage(frame); });
  } else if (backdrop.hasStage) {
    drawStage(frame);
  }
  if (backdrop.hasStage && detail_.loftFraction > 0 && settings.has("shadows"))
    drawFibreShadows(frame);
  if (map != nullptr) {
    inspectedMap_.bind(*bake_, map->id);
    drawMapOnMesh(frame, map->id);
  } else if (hasLens) {
    // The depth-of-field pass does the blurring, so the felt's texture filtering must do less.
    frame.camera.deferBlur();
    frame.felt.view = frame.camera.view(frame.worldFromObject);
    canvas_.drawWithDepthOfField(frame.camera.blurFromDepth(), boundsPx(frame),
                                 [&] { drawSubject(frame, /*isOverStage=*/false); });
  } else {
    drawSubject(frame, backdrop.hasStage);
  }
  if (settings.pivot.isMarked) drawPivotMarker(frame, output.exposure.y());
  checkGl("drawing");
}

void Renderer::drawMap(MapId id, int layer, Size size) {
  canvas_.begin({size});
  inspectedMap_.bind(*bake_, id);
  drawFlatMap(*bake_, programs_, stage_.quad, id, layer);
}

Texture readDisplayImage(Renderer& renderer, Size size) {
  const GlTarget target(GL_RGBA8, size, /*hasDepth=*/false);
  renderer.resolve(target.framebuffer.name());
  Texture image{{PixelFormat::rgba8Srgb, size.width, size.height}, {}};
  Bytes& texels = image.levels.emplace_back(image.shape.bytes());
  // OpenGL's rows start at the bottom and a Texture's at the top, so read them in reverse.
  for (int y = 0; y < size.height; ++y) {
    glReadPixels(0, size.height - 1 - y, size.width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                 &texels[y * image.shape.rowBytes()]);
  }
  checkGl("reading back the image");
  return image;
}

std::unique_ptr<GpuBake> loadWithFinish(Bake bake, const Names& settings) {
  if (settings.empty()) return std::make_unique<GpuBake>(std::move(bake));
  // changedBy() applies the "KEY=VALUE" strings to the baked finish. FinishUse::setOnce promises
  // that the finish will not change again.
  const Config finish = LiveFinish(bake).changedBy(settings, [](const std::string& note) {
    fmt::print(messageStream(), "feltview: {}\n", note);
  });
  auto loaded = std::make_unique<GpuBake>(std::move(bake), FinishUse::setOnce);
  loaded->setFinish(finish);
  return loaded;
}

}  // namespace feltbake
