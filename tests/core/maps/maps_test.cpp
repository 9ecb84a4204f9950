// Tests the values in the baked maps. The default ball's radius is 33.4 mm, and a point 12 mm from
// the seam counts as open felt. The aoDepth map is ambient occlusion, which is lower in hollows.
#include <cmath>
#include <numeric>
#include <set>

#include "base/portable_math.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns the mean of a map's channel, which is the one texel of its last mip level.
double meanOf(const Bake& bake, MapId id, int channel = 0) {
  return loadMap(bake, id, bake.manifest.textures.at(id).shape.levels() - 1).at(0, 0, channel);
}

/// Returns the mean of `value` over the texels whose distance from the seam is within 0.15 mm of
/// `awayMm`.
template <class Value>
double meanAt(const Bake& bake, double awayMm, const Value& value) {
  const FloatImage distance = loadMap(bake, MapId::seamDistance);
  double sum = 0;
  int count = 0;
  for (std::size_t i = 0; i < distance.pixels(); ++i) {
    if (std::abs(std::abs(distance.values[i]) - awayMm) > 0.15) continue;
    sum += value(i);
    ++count;
  }
  return sum / count;
}

/// Returns the sum of absolute differences between columns `a` and `b`, or between rows if
/// `isRows`.
double stepBetween(const FloatImage& image, int a, int b, bool isRows) {
  double sum = 0;
  for (int c = 0; c < image.channels; ++c) {
    for (int i = 0; i < (isRows ? image.width : image.height); ++i) {
      sum += std::abs(isRows ? image.at(i, a, c) - image.at(i, b, c)
                             : image.at(a, i, c) - image.at(b, i, c));
    }
  }
  return sum;
}

/// Checks that the step across the image's edge is not much larger than the largest step inside it.
void checkWraps(const FloatImage& image, bool isRows) {
  double largestInside = 0;
  const int side = isRows ? image.height : image.width;
  for (int i = 1; i < side; ++i)
    largestInside = std::max(largestInside, stepBetween(image, i - 1, i, isRows));
  CHECK(stepBetween(image, 0, side - 1, isRows) <= 1.15 * largestInside);
}

/// Returns the setting for a decal that is red at its top left, blue at its top right and
/// transparent below. `more` holds extra JSON members.
std::string flagDecal(const std::string& more) {
  const fs::path path = writePng(32, 32, [](int x, int y) -> std::array<std::uint8_t, 4> {
    return {static_cast<std::uint8_t>(x < 16 ? 255 : 0), 0,
            static_cast<std::uint8_t>(x < 16 ? 0 : 255),
            static_cast<std::uint8_t>(y < 16 ? 255 : 0)};
  });
  return fmt::format(R"(decals=[{{"image": "{}", "widthMm": 20, {}}}])", path.generic_string(),
                     more);
}

/// Returns 'r' for red ink, 'b' for blue ink or 'f' for unprinted felt.
char inkAt(const Bake& bake, const Vector3d& direction) {
  const auto color =
      loadMap(bake, MapId::albedo).sample(Mapping::equirect, uvOf(Mapping::equirect, direction));
  return color[1] > 0.3F ? 'f' : color[0] > color[2] ? 'r' : 'b';
}

}  // namespace

TEST_CASE(
    "a seam fitted to a scanned ball has its groove profile, and the classic preset has a ridge") {
  const Bake& bake = mapsBake(
      {"resolution=1024", "seam.widthMm=2.4", "seam.heightMm=-0.7", "seam.shoulderMm=4.7"});
  const FloatImage height = loadMap(bake, MapId::height);
  for (const auto& [awayMm, expectedMm] :
       {std::pair(0.0, -0.71), {1.75, -0.49}, {2.75, -0.25}, {4.25, -0.07}}) {
    CHECK(meanAt(bake, awayMm, [&](std::size_t i) { return height.values[i]; }) ==
          Approx(expectedMm).margin(0.04));
  }
  const Bake& classic = mapsBake({"extends=classic"});
  const FloatImage ridge = loadMap(classic, MapId::height);
  CHECK(meanAt(classic, 0, [&](std::size_t i) { return ridge.values[i]; }) ==
        Approx(0.3).margin(0.04));
}

TEST_CASE("microNormal is the slope of height, with green pointing north") {
  // The grain is made coarse enough for differences between texels to follow it.
  const Bake& bake = mapsBake({"resolution=1024", "felt.grainMm=3"});
  const FloatImage height = loadMap(bake, MapId::height);
  const FloatImage normal = loadMap(bake, MapId::microNormal);
  const FloatImage putty = loadMap(bake, MapId::puttyMask);
  const double texelMm = 2 * kPi * 33.4 / 1024;
  double errors = 0;
  double slopes = 0;
  // These rows lie around the equator, where texels are square.
  for (int y = 240; y < 272; ++y) {
    for (int x = 1; x < 1023; ++x) {
      if (putty.at(x, y, 0) > 0) continue;
      // These are central differences toward the east and the north. The normal is stored as 0.5 +
      // 0.5 * n.
      const std::array rise = {height.at(x + 1, y, 0) - height.at(x - 1, y, 0),
                               height.at(x, y - 1, 0) - height.at(x, y + 1, 0)};
      for (int c = 0; c < 2; ++c) {
        const double slope = (0.5 - normal.at(x, y, c)) / (normal.at(x, y, 2) - 0.5);
        errors += square(rise[c] / (2 * texelMm) - slope);
        slopes += square(slope);
      }
    }
  }
  CHECK(std::sqrt(errors / slopes) < 0.2);
}

TEST_CASE("fibre density falls to zero at the seam, and the lay follows the seam beside it") {
  const Bake& bake = mapsBake({"resolution=1024"});
  const FloatImage density = loadMap(bake, MapId::fiberDensity);
  const FloatImage lay = loadMap(bake, MapId::fiberDirection);
  const FloatImage tangent = loadMap(bake, MapId::seamTangent);
  // Returns the absolute cosine between the lay and the seam. The images are planar, so the second
  // channel starts at pixels().
  const auto alignment = [&](std::size_t i) {
    return std::abs(lay.values[i] * tangent.values[i] +
                    lay.values[lay.pixels() + i] * tangent.values[lay.pixels() + i]);
  };
  // The density is not exactly zero, because in places the felt overhangs the middle of the seam.
  CHECK(meanAt(bake, 0, [&](std::size_t i) { return density.values[i]; }) < 0.01);
  CHECK(meanAt(bake, 12, [&](std::size_t i) { return density.values[i]; }) ==
        Approx(0.5).margin(0.03));
  CHECK(meanAt(bake, 2, alignment) > 0.98);
  CHECK(meanAt(bake, 12, alignment) < 0.8);
}

TEST_CASE("the seed changes the putty and the albedo, but not the seam's geometry maps") {
  const auto same = [](MapId id) {
    return loadMap(mapsBake({"resolution=256"}), id).values ==
           loadMap(mapsBake({"resolution=256", "seed=2"}), id).values;
  };
  CHECK(same(MapId::seamMask));
  CHECK(same(MapId::seamDistance));
  CHECK(same(MapId::seamTangent));
  CHECK(!same(MapId::puttyMask));
  CHECK(!same(MapId::albedo));
}

TEST_CASE("every map is continuous where it wraps") {
  const Bake& tile =
      fullBake({"mapping=tile", "resolution=128", "tile.sizeMm=30", "nap.tileMm=6",
                "nap.strands=500", "nap.resolution=128", "wear.amount=0.6", "wet.amount=0.3"});
  for (const MapInfo& map : mapCatalog()) {
    CAPTURE(map.name);
    // Layer 0 of napLayers is the opaque mat, so layer 1 is tested instead.
    const FloatImage image = loadMap(tile, map.id, 0, map.id == MapId::napLayers ? 1 : 0);
    checkWraps(image, /*isRows=*/false);
    checkWraps(image, /*isRows=*/true);
    if (map.id != MapId::napLayers)
      checkWraps(loadMap(mapsBake({"resolution=256"}), map.id), /*isRows=*/false);
  }
}

TEST_CASE("a decal is positioned by panel, offset and angle, and is never mirrored") {
  const Bake& both = mapsBake({"resolution=256", flagDecal(R"("panel": "both")")});
  CHECK(std::string{inkAt(both, {-0.15, 0.15, 1}), inkAt(both, {0.15, 0.15, 1}),
                    inkAt(both, {0, -0.15, 1})} == "rbf");
  // From outside the back panel, right is +Y and up is +X.
  CHECK(std::string{inkAt(both, {0.15, -0.15, -1}), inkAt(both, {0.15, 0.15, -1}),
                    inkAt(both, {-0.15, 0, -1})} == "rbf");
  const Bake& rotated = mapsBake({"resolution=256", flagDecal(R"("angleDeg": 90, "yMm": 10)")});
  CHECK(std::string{inkAt(rotated, {-0.15, 0.15, 1}), inkAt(rotated, {-0.15, 0.5, 1}),
                    inkAt(rotated, {0.15, 0.3, 1}), inkAt(rotated, {0.15, -0.15, -1})} == "rbff");
}

TEST_CASE("images drive colour, density and nap height") {
  const std::string path = writePng(8, 4, [](int x, int) -> std::array<std::uint8_t, 4> {
                             const std::uint8_t value = x < 4 ? 0 : 255;
                             return {value, value, value, 255};
                           }).string();
  for (const auto& [key, id] : {std::pair("felt.colorImage=", MapId::albedo),
                                {"felt.densityImage=", MapId::fiberDensity},
                                {"nap.heightImage=", MapId::napHeight}}) {
    const FloatImage map = loadMap(mapsBake({"resolution=64", "mapping=tile", key + path}), id);
    CHECK(map.at(16, 32, 0) < 0.06);
    CHECK(map.at(48, 32, 0) > 0.3);
  }
}

TEST_CASE("wear fades and thins the felt, and water darkens and smooths it") {
  const Bake& fresh = mapsBake({"resolution=256"});
  const Bake& worn = mapsBake({"resolution=256", "wear.amount=1"});
  const Bake& wet = mapsBake({"resolution=256", "wet.amount=1"});
  CHECK(meanOf(worn, MapId::fiberDensity) < 0.75 * meanOf(fresh, MapId::fiberDensity));
  // Fading shows as more blue in the yellow felt.
  CHECK(meanOf(worn, MapId::albedo, /*channel=*/2) >
        1.2 * meanOf(fresh, MapId::albedo, /*channel=*/2));
  CHECK(meanOf(wet, MapId::albedo, /*channel=*/1) <
        0.85 * meanOf(fresh, MapId::albedo, /*channel=*/1));
  CHECK(meanOf(wet, MapId::roughness) < 0.3);
  CHECK(meanOf(wet, MapId::napHeight) < 0.7 * meanOf(fresh, MapId::napHeight));
}

TEST_CASE("dust is an even powder on a new ball, and thickest in the seam") {
  // The dust takes wear.dirtColor. Black dust on a white ball makes 1 - albedo the amount of dust.
  const Names white = {"resolution=512", "felt.color=#fff",     "seam.color=#fff",
                       "wear.dirt=0",    "wear.dirtColor=#000", "wear.dust=0.5"};
  const Bake& bake = mapsBake(white);
  const FloatImage albedo = loadMap(bake, MapId::albedo);
  const auto dust = [&](std::size_t i) { return 1 - albedo.values[i]; };
  const double onFelt = meanAt(bake, 12, dust);
  CHECK(onFelt > 0.2);
  CHECK(onFelt < 0.5);
  CHECK(std::sqrt(meanAt(bake, 12, [&](std::size_t i) { return square(dust(i) - onFelt); })) <
        0.15 * onFelt);
  CHECK(meanAt(bake, 0, dust) > 1.4 * onFelt);
}

TEST_CASE("a new ball has a few dark specks, whose positions depend on the seed") {
  const auto specksOf = [](const std::string& seed) {
    const Bake& bake = mapsBake({"resolution=1024", seed});
    const FloatImage albedo = loadMap(bake, MapId::albedo);
    const FloatImage distance = loadMap(bake, MapId::seamDistance);
    std::set<std::size_t> dark;
    for (std::size_t i = 0; i < albedo.pixels(); ++i) {
      // A speck is dark in the green channel, and lies more than 4 mm from the seam.
      if (albedo.values[albedo.pixels() + i] < 0.55F && std::abs(distance.values[i]) > 4)
        dark.insert(i);
    }
    CHECK(dark.size() > 5);
    CHECK(dark.size() < albedo.pixels() / 300);
    return dark;
  };
  const std::set<std::size_t> first = specksOf("seed=3");
  const std::set<std::size_t> second = specksOf("seed=4");
  CHECK(std::ranges::count_if(first, [&](std::size_t i) { return second.contains(i); }) <
        std::ssize(first) / 4);
}

TEST_CASE("wear lays more of the loft across the putty") {
  // Returns the loft's coverage in the middle of the putty, relative to that on the open felt.
  const auto puttyToFeltRatio = [](const std::string& wear) {
    const Bake& bake = fullBake({"resolution=512", wear});
    const FloatImage cover = loadMap(bake, MapId::loftCover);
    REQUIRE(cover.width == loadMap(bake, MapId::seamDistance).width);
    const auto value = [&](std::size_t i) { return cover.values[i]; };
    return meanAt(bake, 0, value) / meanAt(bake, 12, value);
  };
  const double whenNew = puttyToFeltRatio("wear.amount=0");
  CHECK(puttyToFeltRatio("wear.amount=0.5") > 1.5 * whenNew);
}

TEST_CASE("a sewn seam is a crease in the felt, with no putty") {
  const Bake& bake = mapsBake({"resolution=512", "seam.style=sewn"});
  CHECK(meanOf(bake, MapId::puttyMask) == 0);
  const auto seamToFeltRatio = [&](MapId id) {
    const FloatImage map = loadMap(bake, id);
    const auto value = [&](std::size_t i) { return map.values[i]; };
    return meanAt(bake, 0, value) / meanAt(bake, 12, value);
  };
  CHECK(seamToFeltRatio(MapId::fiberDensity) > 0.7);
  CHECK(seamToFeltRatio(MapId::napHeight) < 0.7);
  CHECK(seamToFeltRatio(MapId::aoDepth) < 0.85);
}

TEST_CASE("every level of a half-float map holds only multiples of its documented step") {
  const Bake& bake = mapsBake({"resolution=1024"});
  for (const auto& [id, stepsPerUnit] : {std::pair(MapId::seamDistance, 64.0F),
                                         {MapId::seamTangent, 256.0F},
                                         {MapId::fiberDirection, 64.0F},
                                         {MapId::height, 256.0F}}) {
    for (const int level : {0, 2}) {
      std::set<float> steps;
      for (const float value : loadMap(bake, id, level).values) steps.insert(value * stepsPerUnit);
      CAPTURE(infoOf(id).name, level);
      CHECK(std::ranges::all_of(steps, [](float step) { return step == std::round(step); }));
      // Odd multiples show that the step is no coarser than documented.
      CHECK(std::ranges::any_of(steps, [](float step) { return std::fmod(step, 2.0F) == 1; }));
    }
  }
}

}  // namespace feltbake::test
