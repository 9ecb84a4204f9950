// Grit sizes are read off photographs of courts; all else is chosen by eye.
#include "scene/ground.hpp"

#include "base/threads.hpp"
#include "felt/noise.hpp"
#include "texture/mips.hpp"

namespace feltbake {
namespace {

constexpr int kSide = 1024;
constexpr float kTexelMm = kGroundMapMm / kSide;
const NoiseSpace kSpace{7, kGroundMapMm, kTexelMm};

/// Planes that wrap.
class Painting {
 public:
  enum Plane { kStops, kHeightMm, kLint };

  float& at(int x, int y, Plane plane) {
    return image_.at(x & (kSide - 1), y & (kSide - 1), plane);
  }

  /// A `stretch` above 1 draws the noise out along x.
  void addNoise(Plane plane, const Noise& noise, float stretch = 1) {
    std::vector<std::array<float, 2>> xz(kSide);
    for (int x = 0; x < kSide; ++x) {
      // Round a circle, so that it still repeats.
      const auto angle = static_cast<float>(2 * kPi * x / kSide);
      const auto radiusMm = static_cast<float>(kGroundMapMm / (2 * kPi * stretch));
      xz[x] = stretch == 1
                  ? std::array{static_cast<float>(x) * kTexelMm, 0.0F}
                  : std::array{radiusMm * (1 + std::cos(angle)), radiusMm * (1 + std::sin(angle))};
    }
    forEachRow(kSide, [&](int y) {
      Batch3 points;
      points[1].fill(static_cast<float>(y) * kTexelMm);
      for (int left = 0; left < kSide; left += kBatch) {
        for (int i = 0; i < kBatch; ++i)
          std::tie(points[0][i], points[2][i]) = std::tuple_cat(xz[left + i]);
        const Batch values = noise(points);
        for (int i = 0; i < kBatch; ++i) at(left + i, y, plane) += values[i];
      }
    });
  }

  /// A rounded crumb; with a height below 0, a pit.
  void addGrain(Random& random, float radiusMm, float heightMm, float stops) {
    const auto x = static_cast<int>(random.bits() % kSide);
    const auto y = static_cast<int>(random.bits() % kSide);
    const auto skew = static_cast<float>(random.uniform(-0.6, 0.6));
    const float radius = radiusMm / kTexelMm;
    const auto reach = static_cast<int>(1.3F * radius + 1);
    for (int j = -reach; j <= reach; ++j) {
      for (int i = -reach; i <= reach; ++i) {
        const float inside = 1 - (square(static_cast<float>(i) + skew * static_cast<float>(j)) +
                                  static_cast<float>(j * j)) /
                                     square(radius);
        if (inside <= 0) continue;
        at(x + i, y + j, kHeightMm) += heightMm * inside;
        at(x + i, y + j, kStops) += stops * clamp01(2.5F * inside);
      }
    }
  }

  /// A thin wandering line.
  void addThread(Random& random, double lengthMm, double crookedness, Plane plane, float value) {
    double x = random.uniform(0, kSide);
    double y = random.uniform(0, kSide);
    double heading = random.uniform(0, 2 * kPi);
    const auto steps = static_cast<int>(2 * lengthMm / kTexelMm);
    for (int step = 0; step < steps; ++step) {
      heading += crookedness * random.bell();
      x += 0.5 * std::cos(heading);
      y += 0.5 * std::sin(heading);
      const auto taper = static_cast<float>(std::sin(kPi * step / steps));
      for (int corner = 0; corner < 4; ++corner) {
        const int i = static_cast<int>(std::floor(x)) + corner % 2;
        const int j = static_cast<int>(std::floor(y)) + corner / 2;
        at(i, j, plane) +=
            value * taper * static_cast<float>((1 - std::abs(x - i)) * (1 - std::abs(y - j)));
      }
    }
  }

  Texture finish() {
    FloatImage out(kSide, kSide, 4);
    forEachRow(kSide, [&](int y) {
      const auto biased = [](float riseMm) {
        return (128 + 127 * std::clamp(riseMm / (4 * kTexelMm), -1.0F, 1.0F)) / 255;
      };
      for (int x = 0; x < kSide; ++x) {
        out.at(x, y, 0) = 0.5F * std::exp2(0.5F * at(x, y, kStops));
        out.at(x, y, 1) = biased(at(x + 1, y, kHeightMm) - at(x - 1, y, kHeightMm));
        out.at(x, y, 2) = biased(at(x, y + 1, kHeightMm) - at(x, y - 1, kHeightMm));
        out.at(x, y, 3) = at(x, y, kLint);
      }
    });
    Texture texture = encodeTexture(std::move(out), PixelFormat::rgba8);
    buildMips(texture, MipRule::mean, Mapping::tile);
    return texture;
  }

 private:
  FloatImage image_{kSide, kSide, 3};
};

float between(Random& random, double low, double high) {
  return static_cast<float>(random.uniform(low, high));
}

/// Sand under acrylic paint, worn through here and there.
void paintCourt(Painting& p, Random& random) {
  p.addNoise(Painting::kStops,
             {kSpace, Stream::mottle, {{30, 0.07}, {7, 0.07}, {1.8, 0.12}, {0.4, 0.2}}});
  p.addNoise(Painting::kHeightMm, {kSpace, Stream::lumps, {{9, 0.12}, {2.6, 0.06}}});
  for (int i = 0; i < 26000; ++i) {
    const float radiusMm = 0.22F + 0.13F * static_cast<float>(std::min(random.exponential(), 8.0));
    const bool isBare = i % 45 == 0;
    p.addGrain(random, radiusMm, 0.42F * radiusMm,
               isBare ? between(random, 0.8, 1.9) : between(random, -0.3, 0.42));
  }
  for (int i = 0; i < 2600; ++i)
    p.addGrain(random, between(random, 0.15, 0.6), -0.15F, between(random, -1.5, -0.4));
  for (int i = 0; i < 22; ++i)
    p.addGrain(random, between(random, 0.7, 1.5), 0.6F, between(random, -0.8, 1.3));
  for (int i = 0; i < 5; ++i)
    p.addThread(random, random.uniform(30, 110), 0.07, Painting::kStops, -2.6F);
  for (int i = 0; i < 110; ++i)
    p.addThread(random, random.uniform(2, 9), 0.16, Painting::kLint, 0.2F);
}

/// Dark, oiled wood that has been used.
void paintTable(Painting& p, Random& random) {
  p.addNoise(Painting::kStops, {kSpace, Stream::mottle, {{14, 0.2}, {3.2, 0.2}, {0.9, 0.17}}}, 22);
  p.addNoise(Painting::kStops, {kSpace, Stream::pores, {{0.3, 0.24}}}, 9);
  p.addNoise(Painting::kHeightMm, {kSpace, Stream::pores, {{0.3, 0.007}}}, 9);
  for (int i = 0; i < 70; ++i)
    p.addThread(random, random.uniform(4, 40), 0.006, Painting::kStops, between(random, 0.1, 0.45));
  for (int i = 0; i < 500; ++i)
    p.addGrain(random, between(random, 0.06, 0.2), 0.03F, between(random, 0.3, 2));
  for (int i = 0; i < 25; ++i)
    p.addThread(random, random.uniform(2, 9), 0.16, Painting::kLint, 0.15F);
}

}  // namespace

Texture paintGround(GroundKind kind) {
  Painting painting;
  Random random(7, static_cast<std::uint64_t>(kind));
  (kind == GroundKind::court ? paintCourt : paintTable)(painting, random);
  return painting.finish();
}

}  // namespace feltbake
