// A finish that changes with no new bake, and the blur of a spin.
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

Names withSmallMaps(Names settings) {
  settings.insert(settings.end(), {"resolution=512", "nap.resolution=256"});
  return settings;
}

Renderer changing(const Bake& bake) {
  useContext();
  return Renderer(std::make_unique<GpuBake>(bake, FinishUse::changing));
}

void checkAlike(const Picture& live, const Picture& baked) {
  const Eigen::Array3d ratio = live.meanColor() / baked.meanColor();
  CAPTURE(ratio.x(), ratio.y(), ratio.z());
  CHECK((ratio - 1).abs().maxCoeff() < 0.03);
  CHECK(shrunkRms(baked, live, 8) < 0.06);
  CHECK(live.coveredPx() == Approx(baked.coveredPx()).epsilon(0.02));
}

/// Counts the calls to one function of OpenGL while it lives.
template <auto& Function>
struct CallCount {
  CallCount() {
    calls = 0;
    real = std::exchange(Function, [](auto... arguments) {
      ++calls;
      real(arguments...);
    });
  }
  CallCount(const CallCount&) = delete;
  CallCount& operator=(const CallCount&) = delete;
  ~CallCount() { Function = real; }

  static inline int calls = 0;
  static inline std::remove_reference_t<decltype(Function)> real = nullptr;
};

}  // namespace

TEST_CASE("a live finish looks like the same one baked, whichever finish it starts from") {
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
  Renderer fromNew = changing(bakeWith({}));
  Renderer fromWet = changing(bakeWith(finishes.back()));
  for (const Names& finish : finishes) {
    CAPTURE(finish);
    const Picture baked = draw(bakeWith(finish), settings);
    for (Renderer* live : {&fromNew, &fromWet}) {
      live->setFinish(configWith(finish));
      checkAlike(draw(*live, settings), baked);
    }
  }
}

TEST_CASE("a swatch and a model take a live finish, and a model keeps its own colours") {
  const std::string preset = GENERATE("extends=baize", "extends=toy");
  const Names finish = {"felt.color=#c04080", "wear.amount=0.4", "wear.dust=0.2", "wet.amount=0.3"};
  Names settings = withSmallMaps({preset});
  Renderer live = changing(fullBake(settings));
  settings.insert(settings.end(), finish.begin(), finish.end());
  live.setFinish(configWith(settings));
  checkAlike(draw(live, plainSettings(160)), draw(fullBake(settings), plainSettings(160)));
}

TEST_CASE("a change of finish compiles no shader, uploads nothing, and recolours the bounce") {
  Renderer renderer = changing(fullBake(withSmallMaps({"extends=logo"})));
  Settings settings;
  settings.ballPx = 240;
  const Picture before = draw(renderer, settings);
  const CallCount<glCompileShader> compiles;
  const CallCount<glTexSubImage2D> pictures;
  const CallCount<glTexSubImage3D> arrays;
  const CallCount<glBufferData> buffers;
  renderer.setFinish(configWith({"felt.color=blue", "wear.amount=0.5", "wet.amount=0.5"}));
  const Picture after = draw(renderer, settings);
  CHECK(compiles.calls + pictures.calls + arrays.calls + buffers.calls == 0);
  const auto under = [](double x, double y) { return std::abs(x) < 0.5 && y < -1.08 && y > -1.2; };
  CHECK(after.ringMean(0, 0.9) < 0.3 * before.ringMean(0, 0.9));
  CHECK(after.mean(under) < before.mean(under));
  settings.quality = Quality::standard;  // which has shaders of its own
  draw(renderer, settings);
  CHECK(compiles.calls > 0);
}

TEST_CASE("a spin's blur is the mean of 64 still frames, and does not strobe") {
  constexpr int kFrames = 64;
  constexpr float kDegPerSecond = 5000 * 6;
  const auto [ballPx, shutterSeconds] =
      GENERATE(table<float, float>({{60, 1 / 60.0F}, {60, 1 / 500.0F}, {400, 1 / 120.0F}}));
  const Bake& bake = fullBake({"extends=logo", "seed=3"});
  Settings settings = plainSettings(ballPx);
  const auto turned = [&](float degrees) {
    settings.rotation = rotationOf({0, degrees, 0}) * rotationOf({-40, 10, 65});
    return draw(bake, settings);
  };
  Picture mean = turned(0);
  const Picture still = mean;
  std::fill(mean.values.begin(), mean.values.end(), 0.0F);
  for (int frame = 0; frame < kFrames; ++frame) {
    const Picture one = turned(kDegPerSecond * shutterSeconds *
                               ((static_cast<float>(frame) + 0.5F) / kFrames - 0.5F));
    for (std::size_t i = 0; i < mean.values.size(); ++i) mean.values[i] += one.values[i] / kFrames;
  }
  settings.spinDegPerSecond = kDegPerSecond;
  settings.shutterSeconds = shutterSeconds;
  const Picture blurred = turned(0);
  CAPTURE(ballPx, shutterSeconds);
  CHECK(shrunkRms(mean, blurred, 1) < 0.03);
  CHECK(shrunkRms(mean, still, 1) > 0.09);
  // A small step of the pose moves the ends of the smear, and nothing in between.
  CHECK(shrunkRms(blurred, turned(2.5F), 1) < 0.02);
}

}  // namespace feltbake::test
