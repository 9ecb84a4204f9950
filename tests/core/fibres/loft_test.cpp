// Tests the loft. The key loft.cling is how strongly its fibres gather into wisps and tufts.
#include "fibres/loft.hpp"

#include <Eigen/Geometry>
#include <cmath>
#include <numeric>

#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a bake with the full loft, but with small maps and a small nap tile for speed.
const Bake& bakeWith(Names settings) {
  settings.insert(settings.begin(), {"resolution=512", "nap.resolution=16", "nap.strands=20"});
  return fullBake(settings);
}

double heightOf(const LoftPoint& point) {
  return static_cast<double>(point.height) * kLoftHeightStepMm;
}

/// Returns the mean of `value` over the loft's points for which `where` is true.
template <class Where, class Value>
double meanOver(const Loft& loft, const Where& where, const Value& value) {
  double sum = 0;
  int count = 0;
  for (const LoftPoint& point : loft.points) {
    if (!where(point)) continue;
    sum += value(point);
    ++count;
  }
  return sum / count;
}

/// Returns the standard deviation of `loftCover` divided by its mean, near the equator, at a mip
/// level.
double patchiness(const Bake& bake, int level) {
  const FloatImage cover = loadMap(bake, MapId::loftCover, level);
  const std::span band(&cover.values[cover.pixels() / 4], cover.pixels() / 2);
  const double mean =
      std::accumulate(band.begin(), band.end(), 0.0) / static_cast<double>(band.size());
  return std::sqrt(std::inner_product(band.begin(), band.end(), band.begin(), 0.0) /
                       static_cast<double>(band.size()) / square(mean) -
                   1);
}

}  // namespace

TEST_CASE("the loft's density falls smoothly with height") {
  const Loft loft = loadLoft(bakeWith({}));
  std::array<int, 7> counts{};
  for (const LoftPoint& point : loft.points) {
    // Each band is 0.3 mm high.
    const auto band = static_cast<std::size_t>(heightOf(point) / 0.3);
    if (band < counts.size()) ++counts[band];
  }
  CAPTURE(counts);
  for (std::size_t i = 1; i < counts.size(); ++i) {
    CHECK(counts[i] < counts[i - 1]);
    CHECK(counts[i] > counts[i - 1] / 5);
  }
}

TEST_CASE("loft fibres clump, shade each other, and are patchy over tens of millimetres") {
  CHECK(patchiness(bakeWith({"loft.cling=2"}), 1) >
        1.15 * patchiness(bakeWith({"loft.cling=0"}), 1));
  CHECK(patchiness(bakeWith({}), 5) > 0.2);
  const Loft loft = loadLoft(bakeWith({}));
  // Returns the fraction of the sky that a point sees.
  const auto sky = [](const LoftPoint& point) { return point.sky / 255.0; };
  // This is the mean sky visibility of the lowest points.
  const double low = meanOver(
      loft, [](const LoftPoint& p) { return heightOf(p) < 0.1; }, sky);
  CHECK(low < 0.92);
  CHECK(meanOver(
            loft, [](const LoftPoint& p) { return heightOf(p) > 1.5; }, sky) > low + 0.04);
}

TEST_CASE("the loft's mean cover equals the projected area of its fibres, in every mapping") {
  for (const char* mapping : {"mapping=equirect", "mapping=octahedral", "mapping=tile"}) {
    const Bake& bake = bakeWith({mapping, "loft.perCm2=20", "loft.heightMm=0.1"});
    const Loft loft = loadLoft(bake);
    double areaMm2 = 0;
    const LoftPoint* point = loft.points.data();
    for (const int count : loft.pointCounts) {
      for (int i = 1; i < count; ++i) {
        const auto &a = point[i - 1].positionMm, &b = point[i].positionMm;
        const Vector3d step(b[0] - a[0], b[1] - a[1], b[2] - a[2]);
        const auto& n = point[i].normal;
        const double projectedLengthMm = step.cross(Vector3d(n[0], n[1], n[2]).normalized()).norm();
        // A width is in steps of 0.002 mm, so this factor gives the mean of the two, in
        // millimetres.
        areaMm2 += projectedLengthMm * (point[i - 1].width + point[i].width) * 0.001;
      }
      point += count;
    }
    CAPTURE(mapping);
    // `facts` holds the surface's constant properties, such as its total area.
    CHECK(bake.manifest.material.loftMeanCover ==
          Approx(areaMm2 / surfaceOf(bake)->facts.areaMm2).epsilon(0.12));
  }
}

TEST_CASE("wear raises the loft and adds lint, and water flattens it") {
  // Counts the points whose green byte is dark enough to be lint.
  const auto lint = [](const Bake& bake) {
    const Loft loft = loadLoft(bake);
    return std::count_if(loft.points.begin(), loft.points.end(),
                         [](const LoftPoint& p) { return p.color[1] < 130; });
  };
  const Bake& fresh = bakeWith({});
  const Bake& worn = bakeWith({"wear.amount=0.5"});
  CHECK(worn.manifest.material.loftHeightMm > 1.4 * fresh.manifest.material.loftHeightMm);
  CHECK(lint(worn) > 4 * lint(fresh));
  const Bake& wet = bakeWith({"wet.amount=1"});
  CHECK(wet.manifest.material.loftHeightMm < 0.8 * fresh.manifest.material.loftHeightMm);
  CHECK(patchiness(wet, 1) > 1.15 * patchiness(fresh, 1));
}

TEST_CASE(
    "the putty varies in width about its centreline, its edges differ, and loft fibres overhang "
    "them") {
  const Bake& bake = bakeWith({"resolution=2048"});
  const FloatImage putty = loadMap(bake, MapId::puttyMask);
  const auto at = [](const FloatImage& map, const Vector3d& d) {
    return map.sample(Mapping::equirect, uvOf(Mapping::equirect, d))[0];
  };
  const std::vector<Vector3d>& line = bake.manifest.centreline;
  // There is a row for each segment of the seam's centreline, and a column for each side of it.
  Eigen::MatrixX2d halfWidthsMm = Eigen::MatrixX2d::Zero(static_cast<int>(line.size()) - 1, 2);
  for (int i = 0; i < halfWidthsMm.rows(); ++i) {
    const Vector3d here(line[i].data());
    const Vector3d left = here.cross(Vector3d(line[i + 1].data())).normalized();
    // The putty's mask is integrated in steps of 0.05 mm across the seam, on a ball of radius 33.4
    // mm.
    for (int step = -70; step < 70; ++step) {
      const Vector3d p = here + left * ((step + 0.5) * 0.05 / 33.4);
      halfWidthsMm(i, step < 0 ? 0 : 1) += 0.05 * at(putty, {p.x(), p.y(), p.z()});
    }
  }
  const Eigen::VectorXd widthMm = halfWidthsMm.rowwise().sum();
  CHECK(widthMm.mean() == Approx(SeamConfig().widthMm).margin(0.2));
  CHECK(widthMm.maxCoeff() > 1.5 * widthMm.minCoeff());
  // With their means removed, the dot product below is the correlation of the two edges. They share
  // their wander, and have their own bulges.
  halfWidthsMm.rowwise() -= halfWidthsMm.colwise().mean();
  const double correlation = halfWidthsMm.col(0).normalized().dot(halfWidthsMm.col(1).normalized());
  CHECK(correlation > 0.2);
  CHECK(correlation < 0.8);

  const Loft loft = loadLoft(bake);
  CHECK(
      std::count_if(loft.points.begin(), loft.points.end(), [&](const LoftPoint& p) {
        return p.width > 0 && at(putty, {p.positionMm[0], p.positionMm[1], p.positionMm[2]}) > 0.9;
      }) > 500);
}

TEST_CASE("a loft file round-trips exactly, and a damaged one is refused") {
  // The loft has two fibres, of 2 and 3 points. The values in the points are arbitrary.
  Loft loft{{2, 3},
            std::vector<LoftPoint>(5, {{1, 2, 3}, {0, 0, 127}, 4, {5, 6, 7}, 8, {9, 10, 11}, 12})};
  const Bytes file = encodeLoft(loft);
  CHECK((decodeLoft(file) == loft));
  for (std::size_t size = 0; size < file.size(); ++size)
    REQUIRE(mentions(errorOf([&] { decodeLoft(ByteView(file).first(size)); }), "cut off"));
  // The counts now add up to 6 points, but the file holds only 5.
  loft.pointCounts[1] = 4;
  CHECK(mentions(errorOf([&] { decodeLoft(encodeLoft(loft)); }), "6 points"));
  loft.pointCounts[1] = 3;
  loft.points[4].positionMm[1] = NAN;
  CHECK(mentions(errorOf([&] { decodeLoft(encodeLoft(loft)); }), "nan"));
}

}  // namespace feltbake::test
