// Implements the public interface. It converts the caller's world, in metres, to the felt's object
// space, in millimetres, and runs the same passes as feltview.
//
// The sky's frame is the space of the lights, in which +Y is up.
#include "feltbake/runtime.hpp"

#include "base/portable_math.hpp"
#include "runtime/felt_passes.hpp"
#include "runtime/saved_gl_state.hpp"

namespace feltbake::runtime {
namespace {

constexpr float kMetresPerMm = 0.001F;
/// Fibres are culled as if an orthographic camera were this far away.
constexpr float kOrthographicDistanceMm = 1e7F;

/// Runs `action` between saving and restoring the caller's OpenGL state.
template <class Action>
auto guarded(const Action& action) {
  try {
    const SavedGlState saved;
    return action();
  } catch (const std::exception& error) {
    throw Error(error.what());
  }
}

/// Returns the caller's camera in the object's space, in millimetres.
View viewOf(const Camera& camera, const Eigen::Affine3f& worldFromObject, int viewportHeight) {
  const Eigen::Matrix4f clipFromView(camera.clipFromView.data());
  const Eigen::Affine3f viewFromObject =
      Eigen::Affine3f(Eigen::Matrix4f(camera.viewFromWorld.data())) * worldFromObject;
  const Eigen::Affine3f objectFromView = viewFromObject.inverse();
  // This is a pixel's height in view space: at a distance of 1, under a perspective projection.
  const float pixelSize = 2 / (std::abs(clipFromView(1, 1)) * static_cast<float>(viewportHeight));
  View view;
  view.clipFromObject = clipFromView * viewFromObject.matrix();
  // A pixel's width in millimetres is pixelMm.x + pixelMm.y * (its distance from the eye).
  view.isOrthographic = clipFromView(3, 2) == 0;
  if (view.isOrthographic) {
    const Eigen::Vector3f backward = objectFromView.linear().col(2);
    view.eyeMm = kOrthographicDistanceMm * backward.normalized();
    view.pixelMm = {pixelSize * backward.norm(), 0};
  } else {
    view.eyeMm = objectFromView.translation();
    view.pixelMm = {0, pixelSize};
  }
  return view;
}

/// Returns the strongest lights. Positions are relative to the object's centre, in its millimetres.
std::vector<feltbake::Light> lightsAt(const Eigen::Vector3f& centre, float metresPerMm,
                                      const std::vector<Light>& lights) {
  std::vector<feltbake::Light> result;
  for (const Light& light : lights) {
    const Eigen::Vector3f position(light.position.data());
    const Eigen::Vector3f irradiance(light.irradiance.data());
    const float sinRadius = std::sin(light.angularRadiusRad);
    if (!light.isPoint) {
      result.push_back({position.normalized(), irradiance, sinRadius, /*isPoint=*/false});
    } else if (const Eigen::Vector3f offset = position - centre; offset.squaredNorm() > 0) {
      result.push_back(
          {offset / metresPerMm, irradiance / offset.squaredNorm(), sinRadius, /*isPoint=*/true});
    }
  }
  sortByStrength(result);
  result.resize(std::min<std::size_t>(result.size(), kMaxLights));
  return result;
}

/// Converts the internal level of detail to the public one.
LevelOfDetail describe(const Detail& detail) {
  const Technique technique = detail.mode == Mode::shells  ? Technique::shells
                              : detail.mode == Mode::march ? Technique::march
                                                           : Technique::impostor;
  return {technique, detail.layers, detail.hasStrays, detail.loftFraction > 0};
}

}  // namespace

class Felt::Implementation {
 public:
  Implementation(const fs::path& path, Finish finish)
      : bake_(openBake(path), finish == Finish::live ? FinishUse::changing : FinishUse::baked),
        subject_(bake_.manifest().mapping, {}),
        mesh_(bake_, {subject_.shape}) {}

  [[nodiscard]] float radius() const { return kMetresPerMm * mesh_.radiusMm; }

  void setFinish(const std::map<std::string, std::string>& values) {
    // live() is the bake's support for a live finish. Its changedBy() applies "KEY=VALUE" strings
    // to the baked finish, and calls back for a key that this bake cannot change.
    if (!bake_.live())
      throw inputError("setFinish() needs a Felt that was loaded with Finish::live");
    Names settings;
    for (const auto& [key, value] : values) settings.push_back(fmt::format("{}={}", key, value));
    bake_.setFinish(bake_.live()->changedBy(
        settings, [](const std::string& reason) { throw inputError("{}", reason); }));
  }

  LevelOfDetail draw(const Instance& instance, const Camera& camera, const Lighting& lighting) {
    const RenderTarget target = RenderTarget::current();
    const Eigen::Affine3f worldFromObject =
        Eigen::Affine3f(Eigen::Matrix4f(instance.worldFromObject.data())) *
        Eigen::Scaling(kMetresPerMm);
    const float metresPerMm = worldFromObject.linear().col(0).norm();
    // The viewport is (x, y, width, height).
    const View view = viewOf(camera, worldFromObject, target.viewport[3]);
    // An object of no size, or a viewport of no size, has nothing to draw.
    if (!view.eyeMm.allFinite() || !view.pixelMm.allFinite()) return {};

    const Eigen::Matrix3f rotation = worldFromObject.linear() / metresPerMm;
    const Eigen::Vector3f spin(instance.angularVelocity.data());
    DetailOptions options;
    options.quality =
        instance.quality == Quality::high ? feltbake::Quality::high : feltbake::Quality::standard;
    options.spinRad = spin.norm() * instance.shutterSeconds;
    // `mesh_.radiusMm` is half of the object's width, whatever its shape.
    const float widthPx = 2 * mesh_.radiusMm / view.pixelWidthAtOriginMm();

    ShaderLights lights = ambient_.update(Eigen::Vector3f(lighting.skyRadiance.data()),
                                          Eigen::Vector3f(lighting.groundRadiance.data()));
    lights.lights = lightsAt(worldFromObject.translation(), metresPerMm, lighting.lights);
    // A FeltFrame is the state of one draw, and not a coordinate frame.
    FeltFrame frame{
        .bake = bake_,
        .mesh = mesh_,
        .programs = programs_,
        .shadowMap = shadowMap_,
        .subject = subject_,
        .detail = chooseDetail(options, subject_, bake_, mesh_, widthPx, /*reduction=*/0),
        .view = view,
        .lights = std::move(lights),
        .skyFromObject = rotation,
        .spinAxis = rotation.transpose() * spin.normalized()};
    if (frame.shadowsItself()) {
      drawShadowMap(frame, frame.lights.lights[0].position);
      target.bind();
    }
    // A mirroring transform or a flipped projection reverses the winding of the triangles.
    glFrontFace(view.clipFromObject.cast<double>().determinant() < 0 ? GL_CCW : GL_CW);
    bake_.bind();
    drawFelt(frame, /*hasBackground=*/true);
    drawLooseFibres(frame);
    return describe(frame.detail);
  }

 private:
  GpuBake bake_;
  Subject subject_;  // Whether the object is a ball, a swatch or a model.
  FeltMesh mesh_;
  Programs programs_;  // The cache of compiled shaders.
  ShadowMap shadowMap_;
  HemisphereAmbient ambient_;  // The ambient map of the sky's and ground's colours.
};

Felt::Felt(const std::filesystem::path& bake, GlLoader loader, Finish finish) {
  if (loader == nullptr || gladLoadGLES2(loader) < GLAD_MAKE_VERSION(3, 0))
    throw Error("no OpenGL ES 3.0 context is current");
  implementation_ = guarded([&] { return std::make_unique<Implementation>(bake, finish); });
}

Felt::Felt(Felt&& other) noexcept = default;
Felt& Felt::operator=(Felt&& other) noexcept = default;
Felt::~Felt() = default;

float Felt::radius() const {
  return implementation_->radius();
}

void Felt::setFinish(const std::map<std::string, std::string>& values) {
  guarded([&] { implementation_->setFinish(values); });
}

LevelOfDetail Felt::draw(const Instance& instance, const Camera& camera, const Lighting& lighting) {
  return guarded([&] { return implementation_->draw(instance, camera, lighting); });
}

}  // namespace feltbake::runtime
