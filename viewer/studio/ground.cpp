// Paints the ground's textures procedurally: layers of noise, with grains and threads scattered
// over them. The sizes of the grit were measured on photographs of courts, and every other number
// was tuned by eye. A texture depends on the order of the random draws.
#include "studio/ground.hpp"

#include <Eigen/Core>

#include "base/threads.hpp"
#include "felt/noise.hpp"
#include "texture/mips.hpp"

namespace feltbake {
namespace {

constexpr int kSide = 1024;    ///< The texture's width in texels. It must be a power of two.
constexpr float kMapMm = 128;  ///< The width of the ground that one repeat of the texture covers.
constexpr float kTexelMm = kMapMm / kSide;
constexpr float kMinHeightMm = -0.5F;  ///< The height that a texel of 0 stands for.
constexpr float kMaxHeightMm = 1.5F;   ///< The height that a texel of 1 stands for.
constexpr std::uint32_t kGroundSeed = 7;
/// The seed, the period and the texel size that the noise fields share. Each field also takes a
/// Stream, which only selects independent random numbers; a Stream's name means nothing here.
const NoiseSpace kNoiseSpace{kGroundSeed, kMapMm, kTexelMm};

float uniformFloat(Random& random, double low, double high) {
  return static_cast<float>(random.uniform(low, high));
}

/// Returns a uniformly distributed position in the texture, in texels.
Eigen::Vector2f randomPosition(Random& random) {
  const float x = uniformFloat(random, 0, kSide);
  return {x, uniformFloat(random, 0, kSide)};
}

/// Returns `minMm` plus an exponentially distributed amount, so that large grains are rare.
float randomRadiusMm(Random& random, float minMm, float meanExtraMm) {
  constexpr double kMaxOverMean = 5;
  return minMm + meanExtraMm * static_cast<float>(std::min(random.exponential(), kMaxOverMean));
}

/// Adds noise to one channel of a square image that is kMapMm wide. A `stretch` above 1 elongates
/// the noise along x.
void addNoise(FloatImage& image, int channel, const Noise& noise, float stretch = 1) {
  const int side = image.width;
  const float texelMm = kMapMm / static_cast<float>(side);
  // These are the X and Z at which each column samples the 3D noise.
  std::vector<std::array<float, 2>> columnXz(side);
  for (int x = 0; x < side; ++x) {
    // Stretched noise is sampled around a circle, so that the image still tiles.
    const auto angle = static_cast<float>(2 * kPi * x / side);
    const auto radiusMm = static_cast<float>(kMapMm / (2 * kPi * stretch));
    columnXz[x] = stretch == 1 ? std::array{static_cast<float>(x) * texelMm, 0.0F}
                               : std::array{radiusMm * (1 + std::cos(angle)),
                                            radiusMm * (1 + std::sin(angle))};
  }
  forEachRow(side, [&](int y) {
    // The noise is evaluated for kBatch points at once. A Batch3 holds their x, y and z as arrays.
    Batch3 points;
    points[1].fill(static_cast<float>(y) * texelMm);
    for (int left = 0; left < side; left += kBatch) {
      for (int i = 0; i < kBatch; ++i)
        std::tie(points[0][i], points[2][i]) = std::tuple_cat(columnXz[left + i]);
      const Batch values = noise(points);
      for (int i = 0; i < kBatch; ++i) image.at(left + i, y, channel) += values[i];
    }
  });
}

Texture repeatingTexture(FloatImage image) {
  Texture texture = encodeTexture(std::move(image), PixelFormat::rgba8);
  buildMips(texture, MipRule::mean, Mapping::tile);
  return texture;
}

/// The channels of the ground while it is being painted.
enum GroundChannel : std::uint8_t {
  kBrightnessStops,  ///< The base-2 logarithm of the brightness, relative to the mean.
  kHeightMm,
  kSand,  ///< The coverage of sand or dust. A scratch is drawn in this channel too.
  kLint,  ///< The coverage of fibres that balls have shed.
};

/// A small bump or pit.
struct Grain {
  float radiusMm;
  float heightMm;  ///< A negative height makes a pit.
  float brightnessStops;
  float sand = 0;  // The coverage that the grain writes to kSand.
};

/// A thin, wandering line, such as a scratch or a loose fibre.
struct Thread {
  float lengthMm;
  float turnPerStepRad;  ///< The standard deviation of the change in heading at each step.
  GroundChannel channel;
  float value;  ///< The amount that each step adds to the channel, at the middle of the thread.
};

/// Loose things gather in clusters, each of which has a normal distribution about a random centre.
struct Clusters {
  int count;
  int itemsEach;
  float spreadMm;  ///< The standard deviation of an item's offset from the centre.
};

/// Paints an image that wraps around on both axes. Positions are in texels.
struct GroundPainter {
  float& at(int x, int y, GroundChannel channel) {
    return image.at(x & (kSide - 1), y & (kSide - 1), channel);
  }

  /// Paints a grain as a paraboloid that three random planes cut into facets.
  void paint(const Eigen::Vector2f& centre, const Grain& grain) {
    constexpr float kFacetSlopeRange = 3.2F;  // A slope's components span this range, per radius.
    constexpr float kEdgeSharpness = 4;
    constexpr float kKeptHeight = 0.5F;  // A grain keeps this fraction of the height beneath it.
    const float radius = grain.radiusMm / kTexelMm;
    std::array<Eigen::Vector2f, 3> facetSlopes;
    for (Eigen::Vector2f& slope : facetSlopes) {
      slope = (randomPosition(random) / kSide - Eigen::Vector2f(0.5F, 0.5F)) *
              (kFacetSlopeRange / radius);
    }
    const auto extent = static_cast<int>(radius + 1);
    const Eigen::Vector2i centreTexel = centre.cast<int>();
    for (int y = centreTexel.y() - extent; y <= centreTexel.y() + extent; ++y) {
      for (int x = centreTexel.x() - extent; x <= centreTexel.x() + extent; ++x) {
        const Eigen::Vector2f offset = Eigen::Vector2i(x, y).cast<float>() - centre;
        // The profile is 1 at the grain's centre, and 0 at its edge.
        float profile = 1 - offset.squaredNorm() / square(radius);
        for (const Eigen::Vector2f& slope : facetSlopes)
          profile = std::min(profile, 1 - slope.dot(offset));
        if (profile <= 0) continue;
        const float coverage = clamp01(kEdgeSharpness * profile);
        float& heightMm = at(x, y, kHeightMm);
        heightMm = mix(heightMm, kKeptHeight * heightMm + grain.heightMm * profile, coverage);
        at(x, y, kBrightnessStops) += grain.brightnessStops * coverage;
        at(x, y, kSand) = mix(at(x, y, kSand), grain.sand, coverage);
      }
    }
  }

  /// Paints a thread as a random walk in steps of half a texel. The thread fades out at both ends.
  void paint(Eigen::Vector2f position, const Thread& thread) {
    float heading = uniformFloat(random, 0, 2 * kPi);
    const auto steps = static_cast<int>(2 * thread.lengthMm / kTexelMm);
    for (int step = 0; step < steps; ++step) {
      heading += thread.turnPerStepRad * static_cast<float>(random.gaussian());
      position += 0.5F * Eigen::Vector2f(std::cos(heading), std::sin(heading));
      const auto taper = static_cast<float>(std::sin(kPi * step / steps));
      // Each step is splatted onto the four nearest texels, with bilinear weights.
      for (int corner = 0; corner < 4; ++corner) {
        const Eigen::Array2i texel =
            position.array().floor().cast<int>() + Eigen::Array2i(corner % 2, corner / 2);
        at(texel.x(), texel.y(), thread.channel) +=
            thread.value * taper * (1 - (position.array() - texel.cast<float>()).abs()).prod();
      }
    }
  }

  /// Paints one item at each position in the clusters. `makeItem` returns a Grain or a Thread.
  template <class MakeItem>
  void scatter(const Clusters& clusters, const MakeItem& makeItem) {
    for (int cluster = 0; cluster < clusters.count; ++cluster) {
      const Eigen::Vector2f centre = randomPosition(random);
      for (int i = 0; i < clusters.itemsEach; ++i) {
        const auto x = static_cast<float>(random.gaussian());
        const Eigen::Vector2f offset(x, static_cast<float>(random.gaussian()));
        paint(Eigen::Vector2f(centre + offset * (clusters.spreadMm / kTexelMm)), makeItem());
      }
    }
  }

  /// Converts the image to the encoding that paintGround() documents. The painter is then spent.
  Texture encode() {
    forEachRow(kSide, [&](int y) {
      for (int x = 0; x < kSide; ++x) {
        at(x, y, kBrightnessStops) = 0.5F * std::exp2(0.5F * at(x, y, kBrightnessStops));
        at(x, y, kHeightMm) = (at(x, y, kHeightMm) - kMinHeightMm) / (kMaxHeightMm - kMinHeightMm);
      }
    });
    return repeatingTexture(std::move(image));
  }

  Random random;
  FloatImage image{kSide, kSide, 4};
};

// In the functions below, each octave of a noise is {its cell size in millimetres, its standard
// deviation}.

/// Paints a hard court: acrylic paint over sand, worn through in spots, with loose grit and lint.
void paintCourt(GroundPainter& painter) {
  Random& random = painter.random;
  const Noise paintMottle(kNoiseSpace, Stream::mottle, {{1.8, 0.14}, {0.35, 0.25}});
  const Noise unevenness(kNoiseSpace, Stream::lumps, {{9, 0.11}, {2.2, 0.07}});
  addNoise(painter.image, kBrightnessStops, paintMottle);
  addNoise(painter.image, kHeightMm, unevenness);

  // Sand under the paint makes dense, low bumps.
  painter.scatter({.count = 1500, .itemsEach = 64, .spreadMm = 4.5F}, [&] {
    const float radiusMm = randomRadiusMm(random, 0.15F, 0.065F);
    return Grain{.radiusMm = radiusMm,
                 .heightMm = 0.6F * radiusMm,
                 .brightnessStops = uniformFloat(random, -0.4, 0.4)};
  });
  // Pinholes in the paint are dark pits.
  painter.scatter({.count = 110, .itemsEach = 10, .spreadMm = 3}, [&] {
    return Grain{.radiusMm = randomRadiusMm(random, 0.18F, 0.15F),
                 .heightMm = -0.25F,
                 .brightnessStops = -1.3F};
  });
  // Bare sand shows where the paint has worn through.
  painter.scatter({.count = 110, .itemsEach = 20, .spreadMm = 4}, [&] {
    const float radiusMm = randomRadiusMm(random, 0.11F, 0.05F);
    return Grain{.radiusMm = radiusMm,
                 .heightMm = 0.3F,
                 .brightnessStops = uniformFloat(random, -1, 1.8),
                 .sand = 0.85F};
  });
  // Loose grit is larger, and mostly dark.
  painter.scatter({.count = 14, .itemsEach = 7, .spreadMm = 6}, [&] {
    const float radiusMm = randomRadiusMm(random, 0.28F, 0.24F);
    return Grain{.radiusMm = radiusMm,
                 .heightMm = radiusMm,
                 .brightnessStops = uniformFloat(random, -2.6, 0.9),
                 .sand = 1};
  });
  // Scratches are long and nearly straight.
  painter.scatter({.count = 14, .itemsEach = 2, .spreadMm = 3}, [&] {
    return Thread{.lengthMm = uniformFloat(random, 8, 45),
                  .turnPerStepRad = 0.015F,
                  .channel = kSand,
                  .value = 0.3F};
  });
  // Lint is short and curly.
  painter.scatter({.count = 22, .itemsEach = 4, .spreadMm = 2.5F}, [&] {
    return Thread{.lengthMm = uniformFloat(random, 3, 14),
                  .turnPerStepRad = 0.17F,
                  .channel = kLint,
                  .value = 0.25F};
  });
}

/// Paints a table: oiled wood whose grain runs along x, with scratches, dents and dust.
void paintTable(GroundPainter& painter) {
  constexpr float kStreakStretch = 18;
  constexpr float kPoreColorStretch = 5;
  constexpr float kPoreDepthStretch = 6;
  Random& random = painter.random;
  const Noise streaks(kNoiseSpace, Stream::mottle, {{3.2, 0.14}, {0.9, 0.2}});
  const Noise poreColor(kNoiseSpace, Stream::pores, {{0.3, 0.4}});
  const Noise poreDepth(kNoiseSpace, Stream::pores, {{0.3, 0.012}});
  addNoise(painter.image, kBrightnessStops, streaks, kStreakStretch);
  addNoise(painter.image, kBrightnessStops, poreColor, kPoreColorStretch);
  addNoise(painter.image, kHeightMm, poreDepth, kPoreDepthStretch);

  // Scratches are faint and nearly straight.
  painter.scatter({.count = 30, .itemsEach = 4, .spreadMm = 6}, [&] {
    const float lengthMm = uniformFloat(random, 4, 45);
    return Thread{.lengthMm = lengthMm,
                  .turnPerStepRad = 0.007F,
                  .channel = kSand,
                  .value = uniformFloat(random, 0.02, 0.16)};
  });
  // Dents are shallow and dark.
  painter.scatter({.count = 40, .itemsEach = 2, .spreadMm = 5}, [&] {
    return Grain{.radiusMm = randomRadiusMm(random, 0.3F, 0.3F),
                 .heightMm = -0.1F,
                 .brightnessStops = -0.7F};
  });
  // Dust is fine and plentiful.
  painter.scatter({.count = 70, .itemsEach = 24, .spreadMm = 6}, [&] {
    const float radiusMm = randomRadiusMm(random, 0.07F, 0.04F);
    return Grain{.radiusMm = radiusMm,
                 .heightMm = radiusMm,
                 .brightnessStops = uniformFloat(random, -0.8, 1),
                 .sand = 0.8F};
  });
  // Crumbs are larger and rare.
  painter.scatter({.count = 7, .itemsEach = 4, .spreadMm = 5}, [&] {
    const float radiusMm = randomRadiusMm(random, 0.22F, 0.14F);
    return Grain{.radiusMm = radiusMm,
                 .heightMm = radiusMm,
                 .brightnessStops = uniformFloat(random, -1, 0.6),
                 .sand = 1};
  });
  // Lint is short and curly.
  painter.scatter({.count = 16, .itemsEach = 3, .spreadMm = 4}, [&] {
    return Thread{.lengthMm = uniformFloat(random, 3, 14),
                  .turnPerStepRad = 0.15F,
                  .channel = kLint,
                  .value = 0.22F};
  });
}

}  // namespace

Texture paintGround(GroundKind kind) {
  GroundPainter painter{Random(kGroundSeed, static_cast<std::uint64_t>(kind))};
  (kind == GroundKind::court ? paintCourt : paintTable)(painter);
  return painter.encode();
}

Texture paintGroundNoise() {
  constexpr int kNoiseSide = 256;
  FloatImage image(kNoiseSide, kNoiseSide, 4);
  std::fill(image.values.begin(), image.values.end(), 0.5F);
  for (int c = 0; c < 4; ++c) {
    const NoiseSpace space{static_cast<std::uint32_t>(c), kMapMm};
    // The ragged noise keeps more of its strength in the fine octaves than the smooth one does.
    // A Stream only selects an independent sequence of random numbers; its name means nothing here.
    const Noise smooth(space, Stream::lumps,
                       {{32, 0.1}, {14, 0.06}, {6, 0.034}, {2.7, 0.018}, {1.2, 0.009}});
    const Noise ragged(space, Stream::mottle,
                       {{25, 0.072}, {11, 0.064}, {5, 0.054}, {2.3, 0.044}, {1.1, 0.036}});
    addNoise(image, c, c < 2 ? smooth : ragged);
  }
  return repeatingTexture(std::move(image));
}

}  // namespace feltbake
