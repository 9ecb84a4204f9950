// Tests the noise, the nap and the strays. "Cones" is the style of nap with upright, tapered fibres
// (pile). A Noise takes {seed, period in mm}, a random stream, and octaves of {cell size in mm,
// standard deviation}. It evaluates kBatch points at once: a Batch holds one float for each point,
// and a Batch3 holds their x, y and z.
#include <cmath>
#include <numeric>

#include "felt/noise.hpp"
#include "fibres/nap.hpp"
#include "fibres/strays.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Bakes a nap tile and returns each layer's mean coverage. Fails if a texel is not premultiplied.
std::vector<double> coverageByLayer(const Names& settings) {
  const Config config = configWith(settings);
  // The empty lambda is the progress callback.
  const Nap nap = bakeNap(config, config.nap.tileMm, [] {});
  std::vector<double> coverage;
  for (int layer = 0; layer < nap.texture.shape.layers; ++layer) {
    const FloatImage image = decodeTexture(nap.texture, 0, layer);
    double sum = 0;
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      const auto channel = [&](int c) { return image.values[c * image.pixels() + i]; };
      sum += channel(0);
      // Channel 0 is the coverage, which bounds the other channels. Channels 1 and 2 are a 2D
      // vector, stored as 128 + 127 * value.
      const bool isPremultiplied =
          channel(3) <= channel(0) &&
          std::hypot(channel(1) * 255 - 128, channel(2) * 255 - 128) / 127 < channel(0) + 0.01;
      if (!isPremultiplied) FAIL("layer " << layer << ", texel " << i << " is not premultiplied");
    }
    coverage.push_back(sum / static_cast<double>(image.pixels()));
  }
  return coverage;
}

std::vector<Strand> straysOf(const Names& settings) {
  const Config config = configWith(settings);
  const auto surface = makeSurface(config);
  return growStrays(config, *surface, Artwork(config, *surface, {}));
}

}  // namespace

TEST_CASE("noise has the requested standard deviation and period, and depends on its seed") {
  const Noise noise({1, 20}, Stream::mottle, {{0.7, 2}});
  Random random(/*seed=*/9, /*stream=*/0);
  double squares = 0;
  for (int round = 0; round < 20; ++round) {
    Batch3 points{};
    for (Batch& axis : points)
      std::generate(axis.begin(), axis.end(), [&] { return random.uniform(0, 20); });
    for (const float value : noise(points)) squares += square(value) / (20 * kBatch);
    CHECK(noise(points) != Noise({2, 20}, Stream::mottle, {{0.7, 2}})(points));
    // Moving the points by one period of 20 mm, along x or y, must not change the noise.
    points[round % 2].fill(0);
    const Batch start = noise(points);
    points[round % 2].fill(20);
    const Batch end = noise(points);
    for (int i = 0; i < kBatch; ++i) REQUIRE(end[i] == Approx(start[i]).margin(1e-3));
  }
  CHECK(std::sqrt(squares) == Approx(2).epsilon(0.08));
}

TEST_CASE("noise evaluated along a row or at selected points matches the full evaluation") {
  const float stepMm = GENERATE(0.02F, 0.1F, 0.17F);
  const double cellMm = GENERATE(0.6, 2.6, 4.3, 7.6, 13.0);
  CAPTURE(stepMm, cellMm);
  const Noise noise({5}, Stream::mottle, {{cellMm, 1}});
  const BatchSubset thirds([](int i) { return i % 3 == 1; });
  double squares = 0;
  for (int row = 0; row < 40; ++row) {
    Batch3 points{};
    for (int i = 0; i < kBatch; ++i) {
      // The points of a row lie `stepMm` apart on a circle of radius 30 mm.
      const float angle = static_cast<float>(row) + static_cast<float>(i) * stepMm / 30;
      points[0][i] = 30 * std::cos(angle);
      points[1][i] = 1.7F * static_cast<float>(row);
      points[2][i] = 30 * std::sin(angle);
    }
    const Batch exact = noise(points);
    // Given the spacing, the noise interpolates its coarse octaves. Given a subset (here every
    // third point), it evaluates only those points and returns 0 for the others.
    const Batch alongRow = noise(points, stepMm);
    const Batch picked = noise(points, thirds);
    for (int i = 0; i < kBatch; ++i) {
      squares += square(alongRow[i] - exact[i]) / (40 * kBatch);
      REQUIRE(picked[i] == (i % 3 == 1 ? exact[i] : 0));
    }
  }
  CHECK(std::sqrt(squares) < 0.02);
}

TEST_CASE("the nap's coverage falls with height from an opaque mat, at any resolution") {
  const std::vector<double> fine =
      coverageByLayer({"nap.tileMm=8", "nap.strands=900", "nap.resolution=160"});
  CHECK(fine[0] == 1);
  CHECK(std::is_sorted(fine.rbegin(), fine.rend() - 1));
  CHECK(fine[1] > 0.4);
  CHECK(fine.back() < 0.05);
  CHECK(fine.back() > 0);
  const std::vector<double> coarse =
      coverageByLayer({"nap.tileMm=8", "nap.strands=900", "nap.resolution=64"});
  CHECK(coarse[2] == Approx(fine[2]).epsilon(0.15));
}

TEST_CASE("cones taper, and their coverage follows from their density and width") {
  const std::vector<double> coverage =
      coverageByLayer({"nap.style=cones", "nap.tileMm=10", "nap.resolution=256", "nap.layers=17",
                       "nap.cones.perCm2=100", "nap.cones.widthMm=0.3", "nap.cones.leanDeg=0"});
  // There is one cone per square millimetre, and its radius is 0.15 mm.
  CHECK(coverage[1] == Approx(kPi * 0.15 * 0.15).epsilon(0.2));
  CHECK(coverage[8] < coverage[1] / 2);
  CHECK(coverage[16] < coverage[8] / 4);
}

TEST_CASE("strays have a real ball's heights, increase with wear, and lie down when wet") {
  const std::vector<Strand> strands = straysOf({});
  const auto countAbove = [](const std::vector<Strand>& all, float heightMm) {
    return std::count_if(all.begin(), all.end(), [&](const Strand& strand) {
      return std::any_of(strand.pointsMm.begin(), strand.pointsMm.end(), [&](const auto& p) {
        // The default ball's radius is 33.4 mm.
        return std::hypot(p[0], p[1], p[2]) > 33.4F + heightMm;
      });
    });
  };
  CHECK(countAbove(strands, 0.3F) > 5000);
  CHECK(countAbove(strands, 1.3F) > 100);
  CHECK(countAbove(strands, 5) >= 5);
  CHECK(countAbove(strands, 5) <= 30);
  CHECK(countAbove(straysOf({"wear.amount=0.5"}), 1.3F) > 2 * countAbove(strands, 1.3F));
  CHECK(countAbove(straysOf({"wet.amount=1"}), 1.3F) < countAbove(strands, 1.3F) / 4);
}

}  // namespace feltbake::test
