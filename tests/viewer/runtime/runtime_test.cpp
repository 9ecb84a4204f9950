// Tests feltbake::runtime through its public header and its shared library, as a game would use it.
#include <glad/egl.h>

#include <feltbake/runtime.hpp>

#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

constexpr int kSide = 320;
constexpr float kObjectPx = 256;
constexpr float kDistanceRadii = 8;

runtime::Matrix4 toArray4(const Eigen::Matrix4f& matrix) {
  runtime::Matrix4 values;
  std::copy_n(matrix.data(), values.size(), values.begin());
  return values;
}

/// Returns a camera on +Z that shows a sphere of `radius` at the origin `widthPx` wide.
runtime::Camera cameraFor(float radius, float widthPx, bool isOrthographic = false) {
  const float distance = kDistanceRadii * radius;
  const float near = distance / 2;
  const float far = distance * 2;
  const float scale = widthPx / kSide;
  const float focal = scale * std::sqrt(kDistanceRadii * kDistanceRadii - 1);
  const Eigen::Matrix4f perspective{
      {focal, 0, 0, 0},
      {0, focal, 0, 0},
      {0, 0, (far + near) / (near - far), 2 * far * near / (near - far)},
      {0, 0, -1, 0}};
  const Eigen::Matrix4f orthographic{{scale / radius, 0, 0, 0},
                                     {0, scale / radius, 0, 0},
                                     {0, 0, 2 / (near - far), (far + near) / (near - far)},
                                     {0, 0, 0, 1}};
  return {toArray4(Eigen::Affine3f(Eigen::Translation3f(0, 0, -distance)).matrix()),
          toArray4(isOrthographic ? orthographic : perspective)};
}

/// These are the lights of feltview's `validation` set-up.
runtime::Lighting validationLighting() {
  return {
      {{{-3, 2, -3}, {0.3F, 0.3F, 0.3F}}, {{5, 5, 5}, {1, 1, 1}}, {{0, -2, 5}, {0.5F, 0.5F, 0.5F}}},
      {0.3F, 0.3F, 0.3F},
      {0.3F, 0.3F, 0.3F}};
}

runtime::Felt loadFelt(const Bake& bake, runtime::Finish finish = runtime::Finish::baked) {
  ensureGlContext();
  return {bake.folder, eglGetProcAddress, finish};
}

/// Clears a floating-point target, runs `drawScene`, and reads the result.
RenderedImage capture(const std::function<void()>& drawScene) {
  const GlTarget target(GL_RGBA16F, {kSide, kSide}, true);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  drawScene();
  std::vector<float> texels(std::size_t{4} * kSide * kSide);
  glReadPixels(0, 0, kSide, kSide, GL_RGBA, GL_FLOAT, texels.data());
  checkGl("drawing with the runtime");
  RenderedImage image{FloatImage(kSide, kSide, 4), kObjectPx};
  for (int i = 0; i < std::ssize(texels); ++i)
    image.at(i / 4 % kSide, kSide - 1 - i / 4 / kSide, i % 4) = texels[i];
  return image;
}

RenderedImage drawCentred(runtime::Felt& felt,
                          const runtime::Lighting& lighting = validationLighting()) {
  return capture([&] {
    felt.draw({.quality = runtime::Quality::high}, cameraFor(felt.radius(), kObjectPx), lighting);
  });
}

/// Returns the values of all the state that a game might have set.
std::vector<GLint> snapshotOfState() {
  std::vector<GLint> state;
  const auto record = [&](std::initializer_list<GLenum> names) {
    for (const GLenum name : names) {
      std::array<GLint, 4> values{};
      glGetIntegerv(name, values.data());
      state.insert(state.end(), values.begin(), values.end());
    }
  };
  record({GL_CURRENT_PROGRAM,
          GL_VERTEX_ARRAY_BINDING,
          GL_ARRAY_BUFFER_BINDING,
          GL_ELEMENT_ARRAY_BUFFER_BINDING,
          GL_PIXEL_UNPACK_BUFFER_BINDING,
          GL_DRAW_FRAMEBUFFER_BINDING,
          GL_READ_FRAMEBUFFER_BINDING,
          GL_VIEWPORT,
          GL_SCISSOR_TEST,
          GL_STENCIL_TEST,
          GL_BLEND,
          GL_BLEND_SRC_RGB,
          GL_BLEND_DST_ALPHA,
          GL_BLEND_EQUATION_RGB,
          GL_DEPTH_TEST,
          GL_DEPTH_FUNC,
          GL_DEPTH_WRITEMASK,
          GL_DEPTH_CLEAR_VALUE,
          GL_CULL_FACE,
          GL_CULL_FACE_MODE,
          GL_FRONT_FACE,
          GL_UNPACK_ALIGNMENT,
          GL_UNPACK_ROW_LENGTH,
          GL_COLOR_WRITEMASK,
          GL_ACTIVE_TEXTURE});
  GLint activeUnit = 0;
  glGetIntegerv(GL_ACTIVE_TEXTURE, &activeUnit);
  for (GLenum unit = GL_TEXTURE0; unit <= GL_TEXTURE31; ++unit) {
    glActiveTexture(unit);
    record({GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_2D_ARRAY, GL_SAMPLER_BINDING});
  }
  glActiveTexture(activeUnit);
  return state;
}

/// Sets state that would spoil the felt if the runtime relied on OpenGL's defaults, or resets it.
void setUnusualState(bool isUnusual, GLuint sampler) {
  for (const GLenum capability : {GL_BLEND, GL_CULL_FACE, GL_SCISSOR_TEST})
    (isUnusual ? glEnable : glDisable)(capability);
  glScissor(0, 0, kSide, kSide);
  glBlendEquation(isUnusual ? GL_MIN : GL_FUNC_ADD);
  glBlendFunc(GL_DST_COLOR, GL_ZERO);
  glDepthFunc(isUnusual ? GL_GREATER : GL_LESS);
  glDepthMask(isUnusual ? GL_FALSE : GL_TRUE);
  glClearDepthf(isUnusual ? 0 : 1);
  glCullFace(isUnusual ? GL_FRONT : GL_BACK);
  glFrontFace(isUnusual ? GL_CW : GL_CCW);
  glPixelStorei(GL_UNPACK_ALIGNMENT, isUnusual ? 8 : 4);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, isUnusual ? 7 : 0);
  for (GLuint unit = 0; unit < 16; ++unit) glBindSampler(unit, isUnusual ? sampler : 0);
}

const Bake& smallToy() {
  return fullBake({"extends=toy", "resolution=256"});
}

}  // namespace

TEST_CASE("the runtime draws a ball, a swatch and a model as feltview does") {
  const int kind = GENERATE(0, 1, 2);
  const Bake& bake = kind == 0   ? fullBake()
                     : kind == 1 ? fullBake({"extends=baize", "resolution=256"})
                                 : smallToy();
  Settings settings = plainSettings(kObjectPx);
  settings.supersample = 1;
  const RenderedImage expected = draw(bake, settings);
  runtime::Felt felt = loadFelt(bake);
  const RenderedImage found = drawCentred(felt);
  CAPTURE(kind, expected.meanColor(), found.meanColor());
  CHECK((found.meanColor() / expected.meanColor() - 1).abs().maxCoeff() < 0.02);
  CHECK(found.coveredPx() == Approx(expected.coveredPx()).epsilon(0.01));
  CHECK(relativeRmsDifference(expected, found, 4) < 0.02);
}

TEST_CASE("the runtime neither depends on the caller's OpenGL state nor changes it") {
  runtime::Felt reference = loadFelt(smallToy());
  const RenderedImage expected = drawCentred(reference);
  const GlObject sampler(glGenSamplers, glDeleteSamplers);
  const RenderedImage found = capture([&] {
    setUnusualState(true, sampler.name());
    const std::vector<GLint> before = snapshotOfState();
    runtime::Felt felt = loadFelt(smallToy());
    CHECK(snapshotOfState() == before);
    felt.draw({.quality = runtime::Quality::high}, cameraFor(felt.radius(), kObjectPx),
              validationLighting());
    CHECK(snapshotOfState() == before);
    setUnusualState(false, 0);
  });
  CHECK(relativeRmsDifference(expected, found, 1) == 0);
}

TEST_CASE("the runtime chooses the level of detail by the size on screen") {
  runtime::Felt felt = loadFelt(fullBake());
  const bool isOrthographic = GENERATE(false, true);
  runtime::LevelOfDetail near;
  const RenderedImage far = capture([&] {
    CHECK(felt.draw({}, cameraFor(felt.radius(), 60, isOrthographic), {}).technique ==
          runtime::Technique::impostor);
  });
  capture([&] { near = felt.draw({}, cameraFor(felt.radius(), 300, isOrthographic), {}); });
  CHECK(far.coveredPx() == Approx(EIGEN_PI * 30 * 30).epsilon(0.1));
  CHECK(near.technique == runtime::Technique::march);
  CHECK(near.hasStrays);
  CHECK_FALSE(near.hasLoftFibres);
}

TEST_CASE("the runtime follows a world that is moved, scaled or mirrored, with a point light") {
  runtime::Felt felt = loadFelt(fullBake());
  const Eigen::Vector3f lampPosition(0.1F, 0.1F, 0.2F);
  const auto drawIn = [&](const Eigen::Vector3f& offset, float scale, float mirror) {
    const Eigen::Vector3f lamp = offset + scale * lampPosition;
    const float irradiance = 0.1F * scale * scale;
    runtime::Camera camera = cameraFor(scale * felt.radius(), kObjectPx);
    for (int axis = 0; axis < 3; ++axis) camera.viewFromWorld[12 + axis] -= offset[axis];
    const Eigen::Affine3f pose =
        Eigen::Translation3f(offset) * Eigen::Scaling(mirror * scale, scale, scale);
    const runtime::Light light{
        {lamp.x(), lamp.y(), lamp.z()}, {irradiance, irradiance, irradiance}, true};
    return capture([&] { felt.draw({toArray4(pose.matrix())}, camera, {{light}}); });
  };
  const RenderedImage plain = drawIn({0, 0, 0}, 1, 1);
  CHECK(plain.mean([](double x, double) { return x > 0; }) >
        1.5 * plain.mean([](double x, double) { return x < 0; }));
  CHECK(relativeRmsDifference(plain, drawIn({3, -1, 2}, 10, 1), 4) < 0.01);
  CHECK(drawIn({0, 0, 0}, 1, -1).meanColor().y() == Approx(plain.meanColor().y()).epsilon(0.03));
}

TEST_CASE("the runtime's ambient light comes from the sky above and the ground below") {
  runtime::Felt felt = loadFelt(fullBake());
  const RenderedImage image = drawCentred(felt, {{}, {1, 1, 1}, {0, 0, 0}});
  CHECK(image.mean([](double, double y) { return y > 0.5; }) >
        3 * image.mean([](double, double y) { return y < -0.5; }));
}

TEST_CASE("the runtime changes a live finish, and names the cause of a failure") {
  runtime::Felt felt = loadFelt(fullBake(), runtime::Finish::live);
  felt.setFinish({{"felt.color", "#2040ff"}});
  CHECK_THROWS_WITH(felt.setFinish({{"felt.color", "red"}, {"wear.amount", "2"}}),
                    Catch::Matchers::Predicate<std::string>(
                        [](const std::string& text) { return mentions(text, "wear.amount"); }));
  const Eigen::Array3d blue = drawCentred(felt).meanColor();
  CHECK(blue.z() > 4 * blue.x());
  felt.setFinish({});
  const Eigen::Array3d baked = drawCentred(felt).meanColor();
  CHECK(baked.x() > 4 * baked.z());
  CHECK_THROWS_AS(loadFelt(fullBake()).setFinish({}), runtime::Error);
  CHECK_THROWS_AS(runtime::Felt(scratchFolder(), eglGetProcAddress), runtime::Error);
}

}  // namespace feltbake::test
