// Grit sizes are read off photographs of courts; all else is chosen by eye.
#include "studio/ground.hpp"

#include <Eigen/Core>

#include "base/threads.hpp"
#include "felt/noise.hpp"
#include "texture/mips.hpp"

namespace feltbake {
namespace {

constexpr int kSide = 1024;
constexpr float kMapMm = 128;
constexpr float kTexelMm = kMapMm / kSide;
constexpr float kLowestMm = -0.5F;
constexpr float kHighestMm = 1.5F;
const NoiseSpace kSpace{7, kMapMm, kTexelMm};

float between(Random& random, double low, double high) {
  return static_cast<float>(random.uniform(low, high));
}

/// In texels.
Eigen::Vector2f anywhere(Random& random) {
  const float x = between(random, 0, kSide);
  return {x, between(random, 0, kSide)};
}

/// Adds noise to a channel of a square image, kMapMm wide. A `stretch` above 1 draws it out along
/// x.
void addNoise(FloatImage& image, int channel, const Noise& noise, float stretch = 1) {
  const int side = image.width;
  const float texelMm = kMapMm / static_cast<float>(side);
  std::vector<std::array<float, 2>> xz(side);
  for (int x = 0; x < side; ++x) {
    // Round a circle, so that it still repeats.
    const auto angle = static_cast<float>(2 * kPi * x / side);
    const auto radiusMm = static_cast<float>(kMapMm / (2 * kPi * stretch));
    xz[x] = stretch == 1
                ? std::array{static_cast<float>(x) * texelMm, 0.0F}
                : std::array{radiusMm * (1 + std::cos(angle)), radiusMm * (1 + std::sin(angle))};
  }
  forEachRow(side, [&](int y) {
    Batch3 points;
    points[1].fill(static_cast<float>(y) * texelMm);
    for (int left = 0; left < side; left += kBatch) {
      for (int i = 0; i < kBatch; ++i)
        std::tie(points[0][i], points[2][i]) = std::tuple_cat(xz[left + i]);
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

/// Planes that wrap.
struct Painting {
  enum Plane { kStops, kHeightMm, kSand, kLint };

  struct Grain {
    float radiusMm;
    float heightMm;  ///< below 0 for a pit
    float stops;
    float sand = 0;
  };

  struct Thread {
    float lengthMm;
    float crookedness;
    Plane plane;
    float value;
  };

  float& at(int x, int y, Plane plane) { return image.at(x & (kSide - 1), y & (kSide - 1), plane); }

  /// A crumb with a few flat faces.
  void add(Random& random, const Eigen::Vector2f& centre, const Grain& grain) {
    const float radius = grain.radiusMm / kTexelMm;
    std::array<Eigen::Vector2f, 3> faces;
    for (Eigen::Vector2f& face : faces)
      face = (anywhere(random) / kSide - Eigen::Vector2f(0.5F, 0.5F)) * (3.2F / radius);
    const auto reach = static_cast<int>(radius + 1);
    const Eigen::Vector2i middle = centre.cast<int>();
    for (int y = middle.y() - reach; y <= middle.y() + reach; ++y) {
      for (int x = middle.x() - reach; x <= middle.x() + reach; ++x) {
        const Eigen::Vector2f offset = Eigen::Vector2i(x, y).cast<float>() - centre;
        float inside = 1 - offset.squaredNorm() / square(radius);
        for (const Eigen::Vector2f& face : faces) inside = std::min(inside, 1 - face.dot(offset));
        if (inside <= 0) continue;
        const float cover = clamp01(4 * inside);
        float& heightMm = at(x, y, kHeightMm);
        heightMm = mix(heightMm, 0.5F * heightMm + grain.heightMm * inside, cover);
        at(x, y, kStops) += grain.stops * cover;
        at(x, y, kSand) = mix(at(x, y, kSand), grain.sand, cover);
      }
    }
  }

  /// A thin wandering line.
  void add(Random& random, Eigen::Vector2f place, const Thread& thread) {
    float heading = between(random, 0, 2 * kPi);
    const auto steps = static_cast<int>(2 * thread.lengthMm / kTexelMm);
    for (int step = 0; step < steps; ++step) {
      heading += thread.crookedness * static_cast<float>(random.bell());
      place += 0.5F * Eigen::Vector2f(std::cos(heading), std::sin(heading));
      const auto taper = static_cast<float>(std::sin(kPi * step / steps));
      for (int corner = 0; corner < 4; ++corner) {
        const Eigen::Array2i texel =
            place.array().floor().cast<int>() + Eigen::Array2i(corner % 2, corner / 2);
        at(texel.x(), texel.y(), thread.plane) +=
            thread.value * taper * (1 - (place.array() - texel.cast<float>()).abs()).prod();
      }
    }
  }

  /// Calls `draw` with `each` places round every one of `drifts`, as loose things gather.
  template <class Draw>
  static void scatter(Random& random, int drifts, int each, float spreadMm, const Draw& draw) {
    for (int drift = 0; drift < drifts; ++drift) {
      const Eigen::Vector2f centre = anywhere(random);
      for (int i = 0; i < each; ++i) {
        const auto x = static_cast<float>(random.bell());
        const Eigen::Vector2f offset(x, static_cast<float>(random.bell()));
        draw(Eigen::Vector2f(centre + offset * (spreadMm / kTexelMm)));
      }
    }
  }

  Texture finish() {
    forEachRow(kSide, [&](int y) {
      for (int x = 0; x < kSide; ++x) {
        at(x, y, kStops) = 0.5F * std::exp2(0.5F * at(x, y, kStops));
        at(x, y, kHeightMm) = (at(x, y, kHeightMm) - kLowestMm) / (kHighestMm - kLowestMm);
      }
    });
    return repeatingTexture(std::move(image));
  }

  FloatImage image{kSide, kSide, 4};
};

using Place = const Eigen::Vector2f&;

/// From `leastMm` up, with large ones rare.
float grainRadiusMm(Random& random, float leastMm, float meanExtraMm) {
  return leastMm + meanExtraMm * static_cast<float>(std::min(random.exponential(), 5.0));
}

/// Sand under acrylic paint, worn through here and there, with loose grit and lint on it.
void paintCourt(Painting& p, Random& random) {
  addNoise(p.image, Painting::kStops, {kSpace, Stream::mottle, {{1.8, 0.14}, {0.35, 0.25}}});
  addNoise(p.image, Painting::kHeightMm, {kSpace, Stream::lumps, {{9, 0.11}, {2.2, 0.07}}});
  Painting::scatter(random, 1500, 64, 4.5F, [&](Place place) {
    const float radiusMm = grainRadiusMm(random, 0.15F, 0.065F);
    p.add(random, place, Painting::Grain{radiusMm, 0.6F * radiusMm, between(random, -0.4, 0.4)});
  });
  Painting::scatter(random, 110, 10, 3, [&](Place place) {
    p.add(random, place, Painting::Grain{grainRadiusMm(random, 0.18F, 0.15F), -0.25F, -1.3F});
  });
  Painting::scatter(random, 110, 20, 4, [&](Place place) {
    const float radiusMm = grainRadiusMm(random, 0.11F, 0.05F);
    p.add(random, place, Painting::Grain{radiusMm, 0.3F, between(random, -1, 1.8), 0.85F});
  });
  Painting::scatter(random, 14, 7, 6, [&](Place place) {
    const float radiusMm = grainRadiusMm(random, 0.28F, 0.24F);
    p.add(random, place, Painting::Grain{radiusMm, radiusMm, between(random, -2.6, 0.9), 1});
  });
  Painting::scatter(random, 14, 2, 3, [&](Place place) {
    p.add(random, place, Painting::Thread{between(random, 8, 45), 0.015F, Painting::kSand, 0.3F});
  });
  Painting::scatter(random, 22, 4, 2.5F, [&](Place place) {
    p.add(random, place, Painting::Thread{between(random, 3, 14), 0.17F, Painting::kLint, 0.25F});
  });
}

/// The pores of oiled wood, which run along x, and the scratches and dust of use.
void paintTable(Painting& p, Random& random) {
  addNoise(p.image, Painting::kStops, {kSpace, Stream::mottle, {{3.2, 0.14}, {0.9, 0.2}}}, 18);
  addNoise(p.image, Painting::kStops, {kSpace, Stream::pores, {{0.3, 0.4}}}, 5);
  addNoise(p.image, Painting::kHeightMm, {kSpace, Stream::pores, {{0.3, 0.012}}}, 6);
  Painting::scatter(random, 30, 4, 6, [&](Place place) {
    const float lengthMm = between(random, 4, 45);
    p.add(random, place,
          Painting::Thread{lengthMm, 0.007F, Painting::kSand, between(random, 0.02, 0.16)});
  });
  Painting::scatter(random, 40, 2, 5, [&](Place place) {
    p.add(random, place, Painting::Grain{grainRadiusMm(random, 0.3F, 0.3F), -0.1F, -0.7F});
  });
  Painting::scatter(random, 70, 24, 6, [&](Place place) {
    const float radiusMm = grainRadiusMm(random, 0.07F, 0.04F);
    p.add(random, place, Painting::Grain{radiusMm, radiusMm, between(random, -0.8, 1), 0.8F});
  });
  Painting::scatter(random, 7, 4, 5, [&](Place place) {
    const float radiusMm = grainRadiusMm(random, 0.22F, 0.14F);
    p.add(random, place, Painting::Grain{radiusMm, radiusMm, between(random, -1, 0.6), 1});
  });
  Painting::scatter(random, 16, 3, 4, [&](Place place) {
    p.add(random, place, Painting::Thread{between(random, 3, 14), 0.15F, Painting::kLint, 0.22F});
  });
}

}  // namespace

Texture paintGround(GroundKind kind) {
  Painting painting;
  Random random(7, static_cast<std::uint64_t>(kind));
  (kind == GroundKind::court ? paintCourt : paintTable)(painting, random);
  return painting.finish();
}

Texture paintGroundNoise() {
  FloatImage image(256, 256, 4);
  std::fill(image.values.begin(), image.values.end(), 0.5F);
  for (int c = 0; c < 4; ++c) {
    const NoiseSpace space{static_cast<std::uint32_t>(c), kMapMm};
    const Noise smooth(space, Stream::lumps,
                       {{32, 0.1}, {14, 0.06}, {6, 0.034}, {2.7, 0.018}, {1.2, 0.009}});
    const Noise ragged(space, Stream::mottle,
                       {{25, 0.072}, {11, 0.064}, {5, 0.054}, {2.3, 0.044}, {1.1, 0.036}});
    addNoise(image, c, c < 2 ? smooth : ragged);
  }
  return repeatingTexture(std::move(image));
}

}  // namespace feltbake
