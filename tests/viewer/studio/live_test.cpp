// Tests the live finish, which changes without a new bake, and the motion blur of a spinning ball.
// The preset "baize" is a swatch, and "toy" is a model.
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

Names withSmallMaps(Names settings) {
  settings.insert(settings.end(), {"resolution=512", "nap.resolution=256"});
  return settings;
}

/// Returns a renderer whose finish can be changed with setFinish().
Renderer liveRendererFor(const Bake& bake) {
  ensureGlContext();
  return Renderer(std::make_unique<GpuBake>(bake, FinishUse::changing));
}

void checkAlike(const RenderedImage& live, const RenderedImage& baked) {
  const Eigen::Array3d ratio = live.meanColor() / baked.meanColor();
  CAPTURE(ratio.x(), ratio.y(), ratio.z());
  CHECK((ratio - 1).abs().maxCoeff() < 0.03);
  CHECK(relativeRmsDifference(baked, live, 8) < 0.06);
  CHECK(live.coveredPx() == Approx(baked.coveredPx()).epsilon(0.02));
}

/// Counts the calls to one OpenGL function within a scope, by replacing glad's pointer to it.
template <auto& Function>
struct CallCount {
  CallCount() {
    calls = 0;
    original = std::exchange(Function, [](auto... arguments) {
      ++calls;
      original(arguments...);
    });
  }
  CallCount(const CallCount&) = delete;
  CallCount& operator=(const CallCount&) = delete;
  ~CallCount() { Function = original; }

  static inline int calls = 0;
  static inline std::remove_reference_t<decltype(Function)> original = nullptr;
};

}  // namespace

TEST_CASE("a live finish matches the same finish when baked, whichever finish it starts from") {
  const std::vector<Names> finishes = {
      {},
      {"felt.color=hotpink", "seam.color=#203080"},
      {"felt.backColor=#ff7a1f", "wear.amount=0.25"},
      {"wear.amount=0.7", "wear.dirt=0.45"},
      {"wear.amount=0.35", "wear.dirt=0.6", "wear.dust=0.5", "wear.dirtColor=#c2683a"},
      {"wear.amount=1", "wear.dirt=1", "felt.color=#f0f0e0"},
      {"wear.amount=0.15", "wet.amount=0.9"}};
  const auto bakeWith = [](Names finish) -> const Bake& {
    finish.insert(finish.begin(), "extends=logo");
    return fullBake(withSmallMaps(finish));
  };
  Settings settings = plainSettings(300);
  settings.rotation = rotationOf({20, 35, 10});
  Renderer fromNew = liveRendererFor(bakeWith({}));
  Renderer fromWet = liveRendererFor(bakeWith(finishes.back()));
  for (const Names& finish : finishes) {
    CAPTURE(finish);
    const RenderedImage baked = draw(bakeWith(finish), settings);
    for (Renderer* live : {&fromNew, &fromWet}) {
      live->setFinish(configWith(finish));
      checkAlike(draw(*live, settings), baked);
    }
  }
}

TEST_CASE("a live finish matches the baked one on a swatch, and on a model with its own colours") {
  const std::string preset = GENERATE("extends=baize", "extends=toy");
  const Names finish = {"felt.color=#c04080", "wear.amount=0.4", "wear.dust=0.2", "wet.amount=0.3"};
  Names settings = withSmallMaps({preset});
  Renderer live = liveRendererFor(fullBake(settings));
  settings.insert(settings.end(), finish.begin(), finish.end());
  live.setFinish(configWith(settings));
  checkAlike(draw(live, plainSettings(160)), draw(fullBake(settings), plainSettings(160)));
}

TEST_CASE("changing the finish compiles and uploads nothing, and recolours the bounce light") {
  Renderer renderer = liveRendererFor(fullBake(withSmallMaps({"extends=logo"})));
  Settings settings;
  settings.ballPx = 240;
  const RenderedImage before = draw(renderer, settings);
  const CallCount<glCompileShader> compiles;
  const CallCount<glTexSubImage2D> textures2d;
  const CallCount<glTexSubImage3D> textureArrays;
  const CallCount<glBufferData> buffers;
  renderer.setFinish(configWith({"felt.color=blue", "wear.amount=0.5", "wet.amount=0.5"}));
  const RenderedImage after = draw(renderer, settings);
  CHECK(compiles.calls == 0);
  CHECK(textures2d.calls == 0);
  CHECK(textureArrays.calls == 0);
  CHECK(buffers.calls == 0);
  // The coordinates are in ball radii from the centre, with Y up. The checks measure green, which
  // blue felt lacks, both on the ball and in the light that it bounces onto the ground.
  const auto isGroundBelowBall = [](double x, double y) {
    return std::abs(x) < 0.5 && y < -1.08 && y > -1.2;
  };
  CHECK(after.ringMean(0, 0.9) < 0.3 * before.ringMean(0, 0.9));
  CHECK(after.mean(isGroundBelowBall) < before.mean(isGroundBelowBall));
  // Another quality needs other shaders, which shows that the counter works.
  settings.quality = Quality::standard;
  draw(renderer, settings);
  CHECK(compiles.calls > 0);
}

TEST_CASE("motion blur matches the mean of 64 still frames, and does not strobe") {
  constexpr int kFrames = 64;
  constexpr float kDegPerSecond = 5000 * 6;  // This is 5000 revolutions per minute.
  const auto [ballPx, shutterSeconds] =
      GENERATE(table<float, float>({{60, 1 / 60.0F}, {60, 1 / 500.0F}, {400, 1 / 120.0F}}));
  const Bake& bake = fullBake({"extends=logo", "seed=3"});
  Settings settings = plainSettings(ballPx);
  const auto drawRotated = [&](float degrees) {
    settings.rotation = rotationOf({0, degrees, 0}) * rotationOf({-40, 10, 65});
    return draw(bake, settings);
  };
  RenderedImage mean = drawRotated(0);
  const RenderedImage still = mean;
  std::fill(mean.values.begin(), mean.values.end(), 0.0F);
  for (int frame = 0; frame < kFrames; ++frame) {
    const RenderedImage sample = drawRotated(kDegPerSecond * shutterSeconds *
                                             ((static_cast<float>(frame) + 0.5F) / kFrames - 0.5F));
    for (std::size_t i = 0; i < mean.values.size(); ++i)
      mean.values[i] += sample.values[i] / kFrames;
  }
  settings.spinDegPerSecond = kDegPerSecond;
  settings.shutterSeconds = shutterSeconds;
  const RenderedImage blurred = drawRotated(0);
  CAPTURE(ballPx, shutterSeconds);
  CHECK(relativeRmsDifference(mean, blurred, 1) < 0.03);
  CHECK(relativeRmsDifference(mean, still, 1) > 0.09);
  // A small change of the pose should move only the ends of the blur.
  CHECK(relativeRmsDifference(blurred, drawRotated(2.5F), 1) < 0.02);
}

}  // namespace feltbake::test
