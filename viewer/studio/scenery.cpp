// Every size and colour here is chosen by eye, beside photographs.
#include "studio/scenery.hpp"

#include "base/random.hpp"

namespace feltbake {
namespace {

enum SceneryStream : std::uint8_t { kLayoutStream = 100, kSurroundingsStream };

struct Range {
  float low, high;

  float operator()(Random& random) const { return static_cast<float>(random.uniform(low, high)); }
};

float eitherSign(Random& random) {
  return random.uniform() < 0.5 ? -1 : 1;
}

/// A line on the ground that passes to one side of the origin, `across` and `forward` radii from
/// it, and runs `slantDeg` either way from the picture's horizontal. Its normal points away.
Eigen::Vector4f lineThrough(Random& random, Range across, Range forward, Range slantDeg,
                            float widthMm) {
  const float side = eitherSign(random);
  const float x = side * across(random);
  const Eigen::Vector2f point(x, forward(random));
  const float way = eitherSign(random);
  const auto slant = static_cast<float>(way * slantDeg(random) * kRadiansPerDegree);
  Eigen::Vector2f normal(std::sin(slant), std::cos(slant));
  if (normal.dot(point) < 0) normal = -normal;
  return {normal.x(), normal.y(), normal.dot(point), widthMm};
}

/// Boxes of one kind, as the ball sees them.
struct Things {
  int count;
  Range widthDeg, bottomDeg, heightDeg;
  Range brightness;
  std::vector<Eigen::Vector3f> colors;
};

void addThings(FloatImage& sky, Random& random, const Things& things) {
  const float perDeg = static_cast<float>(sky.width) / 360;
  const auto overlap = [](int texel, float from, float to) {
    return clamp01(std::min(to, static_cast<float>(texel + 1)) -
                   std::max(from, static_cast<float>(texel)));
  };
  for (int i = 0; i < things.count; ++i) {
    // One to each stretch of the horizon, so that no view is empty.
    const auto left = static_cast<float>((i + random.uniform(0, 1.5)) * sky.width / things.count);
    const float right = left + things.widthDeg(random) * perDeg;
    const float bottom = (90 - things.bottomDeg(random)) * perDeg;
    const float top = bottom - things.heightDeg(random) * perDeg;
    const Eigen::Vector3f& color = things.colors[random.bits() % things.colors.size()];
    const Eigen::Vector3f radiance = color * things.brightness(random);
    for (auto y = static_cast<int>(top); y <= static_cast<int>(bottom); ++y) {
      for (auto x = static_cast<int>(left); x <= static_cast<int>(right); ++x) {
        const float cover = overlap(x, left, right) * overlap(y, top, bottom);
        for (int c = 0; c < 3; ++c) {
          float& value = sky.at(x % sky.width, y, c);
          value = mix(value, radiance[c], cover);
        }
      }
    }
  }
}

}  // namespace

GroundLayout layOutGround(GroundKind kind, std::uint32_t seed) {
  constexpr float kLineMm = 50;
  constexpr double kNearLineShare = 0.4;
  Random random(seed, kLayoutStream);
  GroundLayout layout;
  if (kind == GroundKind::table) {
    layout.crack = lineThrough(random, {0.7F, 1.2F}, {0.1F, 0.6F}, {35, 65}, 0.5F);
    layout.farEdge = lineThrough(random, {0, 0}, {-11, -7}, {8, 35}, 0);
  } else {
    layout.paintedLine = random.uniform() < kNearLineShare
                             ? lineThrough(random, {0.7F, 1.1F}, {-0.2F, 0.4F}, {35, 70}, kLineMm)
                             : lineThrough(random, {0, 0}, {-16, -6}, {5, 40}, kLineMm);
    const float crackMm = Range{0.7F, 1.6F}(random);
    layout.crack = lineThrough(random, {0.5F, 1}, {0.15F, 0.55F}, {20, 65}, crackMm);
    layout.farEdge = lineThrough(random, {0, 0}, {-50, -25}, {5, 40}, 0);
  }
  // The textures' x runs along the crack, as wood's grain does along a joint.
  const float shift = Range{0, 1}(random);
  layout.mapTransform = {shift, Range{0, 1}(random), layout.crack.y(), layout.crack.x()};
  return layout;
}

void addCourtSide(FloatImage& sky, std::uint32_t seed) {
  Random random(seed, kSurroundingsStream);
  const Things sunlitLeaves{
      150,          {0.6F, 3},      {1, 8},
      {0.6F, 2.5F}, {0.04F, 0.26F}, {{0.9F, 1, 0.25F}, {0.55F, 0.9F, 0.3F}, {1, 0.75F, 0.3F}}};
  const Things windscreen{22, {8, 20}, {-0.3F, 0}, {2, 3.2F}, {0.012F, 0.05F}, {{0.3F, 1, 0.75F}}};
  const Things posts{36, {0.2F, 0.5F}, {-0.2F, 0}, {5, 9}, {0.01F, 0.25F}, {{1, 1, 0.95F}}};
  const Things benches{
      48,
      {0.5F, 2.6F},
      {-0.3F, 0.5F},
      {0.5F, 2.2F},
      {0.1F, 0.9F},
      {{1, 0.95F, 0.85F}, {1, 0.95F, 0.85F}, {0.8F, 0.3F, 0.2F}, {0.3F, 0.45F, 0.8F}}};
  const Things gaps{70, {0.3F, 0.7F}, {2.5F, 10}, {0.3F, 0.7F}, {0.8F, 4}, {{0.85F, 0.93F, 1}}};
  for (const Things& things : {sunlitLeaves, windscreen, posts, benches, gaps})
    addThings(sky, random, things);
}

void addRoom(FloatImage& sky, std::uint32_t seed) {
  Random random(seed, kSurroundingsStream);
  const Things furniture{
      60,      {2, 11},        {-14, -5},
      {6, 20}, {0.01F, 0.17F}, {{1, 0.7F, 0.45F}, {1, 0.92F, 0.8F}, {0.7F, 0.8F, 1}}};
  const Things clutter{
      110,
      {0.6F, 2.8F},
      {-6, 5},
      {1, 5},
      {0.02F, 0.42F},
      {{1, 0.9F, 0.75F}, {1, 0.9F, 0.75F}, {0.9F, 0.4F, 0.25F}, {0.5F, 0.7F, 0.9F}}};
  const Things glints{40, {0.3F, 0.6F}, {-4, 6}, {0.3F, 0.6F}, {1.5F, 7}, {{1, 0.8F, 0.55F}}};
  for (const Things& things : {furniture, clutter, glints}) addThings(sky, random, things);
}

}  // namespace feltbake
