// Generates the marks on the ground and the distant objects in the background. The subject is the
// felt object at the origin, and a name that ends in Radii is measured in its radii. Every size and
// colour in this file was tuned by eye, beside photographs. The scenery of a seed depends on the
// order of the random draws.
#include "studio/scenery.hpp"

#include "base/random.hpp"

namespace feltbake {
namespace {

/// These random streams are numbered well above the baker's, which use the same seed.
enum SceneryStream : std::uint8_t { kLayoutStream = 100, kSurroundingsStream };

struct Range {
  float low, high;

  /// Returns a uniformly distributed value.
  float sample(Random& random) const { return static_cast<float>(random.uniform(low, high)); }
};

float randomSign(Random& random) {
  return random.uniform() < 0.5 ? -1 : 1;
}

/// Describes where a straight line on the ground may lie, by a point on it and its slant.
struct LineRanges {
  Range xRadii;    ///< The point's distance to the left or the right of the origin.
  Range zRadii;    ///< The point's distance toward the camera. It is negative behind the subject.
  Range slantDeg;  ///< The angle from the X axis, in either direction.
};

// A court has a painted line, which runs beside or behind the subject. Its paint changes colour at
// the far edge.
constexpr LineRanges kNearCourtLine{
    .xRadii = {0.7F, 1.1F}, .zRadii = {-0.2F, 0.4F}, .slantDeg = {35, 70}};
constexpr LineRanges kFarCourtLine{.xRadii = {0, 0}, .zRadii = {-16, -6}, .slantDeg = {5, 40}};
constexpr double kNearCourtLineProbability = 0.4;
constexpr float kCourtLineWidthMm = 50;
constexpr LineRanges kCourtFarEdge{.xRadii = {0, 0}, .zRadii = {-50, -25}, .slantDeg = {5, 40}};

// A table has a joint between two boards, and ends at its far edge.
constexpr LineRanges kTableJoint{
    .xRadii = {0.7F, 1.2F}, .zRadii = {0.1F, 0.6F}, .slantDeg = {35, 65}};
constexpr float kTableJointWidthMm = 0.5F;
constexpr LineRanges kTableFarEdge{.xRadii = {0, 0}, .zRadii = {-11, -7}, .slantDeg = {8, 35}};

/// Returns a line as (the normal's X, the normal's Z, the distance from the origin in radii, the
/// width). Its normal points away from the origin.
Eigen::Vector4f randomLine(Random& random, const LineRanges& ranges, float widthMm) {
  const float side = randomSign(random);
  const float x = side * ranges.xRadii.sample(random);
  const Eigen::Vector2f point(x, ranges.zRadii.sample(random));
  const float slantSign = randomSign(random);
  const auto slantRad =
      static_cast<float>(slantSign * ranges.slantDeg.sample(random) * kRadiansPerDegree);
  Eigen::Vector2f normal(std::sin(slantRad), std::cos(slantRad));
  if (normal.dot(point) < 0) normal = -normal;
  return {normal.x(), normal.y(), normal.dot(point), widthMm};
}

/// One kind of distant object. The lens blurs the background, so a plain rectangle in the sky image
/// is enough for each object. The angles are measured from the subject.
struct DistantObjects {
  int count;
  Range widthDeg;
  Range bottomDeg;  ///< The elevation of the lower edge above the horizon.
  Range heightDeg;
  Range brightness;                     ///< The factor that converts the colour to a radiance.
  std::vector<Eigen::Vector3f> colors;  ///< A colour that is listed twice is twice as likely.
};

void paintObjects(FloatImage& sky, Random& random, const DistantObjects& objects) {
  constexpr double kJitterSectors = 1.5;
  const float texelsPerDeg = static_cast<float>(sky.width) / 360;
  const auto overlap = [](int texel, float from, float to) {
    return clamp01(std::min(to, static_cast<float>(texel + 1)) -
                   std::max(from, static_cast<float>(texel)));
  };
  for (int i = 0; i < objects.count; ++i) {
    // The azimuths are stratified, with one object for each sector, so that no view is empty.
    const auto left =
        static_cast<float>((i + random.uniform(0, kJitterSectors)) * sky.width / objects.count);
    const float right = left + objects.widthDeg.sample(random) * texelsPerDeg;
    const float bottom = (90 - objects.bottomDeg.sample(random)) * texelsPerDeg;
    const float top = bottom - objects.heightDeg.sample(random) * texelsPerDeg;
    const Eigen::Vector3f& color = objects.colors[random.bits() % objects.colors.size()];
    const Eigen::Vector3f radiance = color * objects.brightness.sample(random);
    for (auto y = static_cast<int>(top); y <= static_cast<int>(bottom); ++y) {
      for (auto x = static_cast<int>(left); x <= static_cast<int>(right); ++x) {
        const float coverage = overlap(x, left, right) * overlap(y, top, bottom);
        for (int c = 0; c < 3; ++c) {
          float& value = sky.at(x % sky.width, y, c);
          value = mix(value, radiance[c], coverage);
        }
      }
    }
  }
}

}  // namespace

/// Places the lines on the ground. The layout here is their positions, and not UVs.
GroundLayout layOutGround(GroundKind kind, std::uint32_t seed) {
  Random random(seed, kLayoutStream);
  GroundLayout layout;
  if (kind == GroundKind::table) {
    layout.joint = randomLine(random, kTableJoint, kTableJointWidthMm);
    layout.farEdge = randomLine(random, kTableFarEdge, /*widthMm=*/0);
  } else {
    const bool isLineNear = random.uniform() < kNearCourtLineProbability;
    layout.paintedLine =
        randomLine(random, isLineNear ? kNearCourtLine : kFarCourtLine, kCourtLineWidthMm);
    layout.farEdge = randomLine(random, kCourtFarEdge, /*widthMm=*/0);
  }
  constexpr Range kUvOffset{0, 1};
  const float offsetU = kUvOffset.sample(random);
  const float offsetV = kUvOffset.sample(random);
  // The transform is a UV offset, and the cosine and sine of a rotation. The textures' x axis is
  // aligned with the joint, because wood's grain runs along it, or else with the painted line.
  const Eigen::Vector4f& line = kind == GroundKind::table ? layout.joint : layout.paintedLine;
  layout.mapTransform = {offsetU, offsetV, line.y(), line.x()};
  return layout;
}

void addCourtSide(FloatImage& sky, std::uint32_t seed) {
  Random random(seed, kSurroundingsStream);
  const DistantObjects sunlitLeaves{
      .count = 150,
      .widthDeg = {0.6F, 3},
      .bottomDeg = {1, 8},
      .heightDeg = {0.6F, 2.5F},
      .brightness = {0.04F, 0.26F},
      .colors = {{0.9F, 1, 0.25F}, {0.55F, 0.9F, 0.3F}, {1, 0.75F, 0.3F}}};
  const DistantObjects fenceScreens{.count = 22,
                                    .widthDeg = {8, 20},
                                    .bottomDeg = {-0.3F, 0},
                                    .heightDeg = {2, 3.2F},
                                    .brightness = {0.012F, 0.05F},
                                    .colors = {{0.3F, 1, 0.75F}}};
  const DistantObjects fencePosts{.count = 36,
                                  .widthDeg = {0.2F, 0.5F},
                                  .bottomDeg = {-0.2F, 0},
                                  .heightDeg = {5, 9},
                                  .brightness = {0.01F, 0.25F},
                                  .colors = {{1, 1, 0.95F}}};
  const DistantObjects benches{
      .count = 48,
      .widthDeg = {0.5F, 2.6F},
      .bottomDeg = {-0.3F, 0.5F},
      .heightDeg = {0.5F, 2.2F},
      .brightness = {0.1F, 0.9F},
      .colors = {{1, 0.95F, 0.85F}, {1, 0.95F, 0.85F}, {0.8F, 0.3F, 0.2F}, {0.3F, 0.45F, 0.8F}}};
  const DistantObjects gapsInTrees{.count = 70,
                                   .widthDeg = {0.3F, 0.7F},
                                   .bottomDeg = {2.5F, 10},
                                   .heightDeg = {0.3F, 0.7F},
                                   .brightness = {0.8F, 4},
                                   .colors = {{0.85F, 0.93F, 1}}};
  for (const DistantObjects& objects :
       {sunlitLeaves, fenceScreens, fencePosts, benches, gapsInTrees})
    paintObjects(sky, random, objects);
}

void addRoom(FloatImage& sky, std::uint32_t seed) {
  Random random(seed, kSurroundingsStream);
  const DistantObjects furniture{.count = 60,
                                 .widthDeg = {2, 11},
                                 .bottomDeg = {-14, -5},
                                 .heightDeg = {6, 20},
                                 .brightness = {0.01F, 0.17F},
                                 .colors = {{1, 0.7F, 0.45F}, {1, 0.92F, 0.8F}, {0.7F, 0.8F, 1}}};
  const DistantObjects clutter{
      .count = 110,
      .widthDeg = {0.6F, 2.8F},
      .bottomDeg = {-6, 5},
      .heightDeg = {1, 5},
      .brightness = {0.02F, 0.42F},
      .colors = {{1, 0.9F, 0.75F}, {1, 0.9F, 0.75F}, {0.9F, 0.4F, 0.25F}, {0.5F, 0.7F, 0.9F}}};
  const DistantObjects smallLamps{.count = 40,
                                  .widthDeg = {0.3F, 0.6F},
                                  .bottomDeg = {-4, 6},
                                  .heightDeg = {0.3F, 0.6F},
                                  .brightness = {1.5F, 7},
                                  .colors = {{1, 0.8F, 0.55F}}};
  for (const DistantObjects& objects : {furniture, clutter, smallLamps})
    paintObjects(sky, random, objects);
}

}  // namespace feltbake
