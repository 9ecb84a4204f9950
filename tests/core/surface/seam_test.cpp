// Tests the curve of the ball's seam, and the maps that describe it. The curve is either a sinusoid
// in latitude, whose `twistRad` swings it in longitude, or a hypar: the sphere's intersection with
// the hyperbolic paraboloid z = kxy. A sheet is a panel laid out flat. The default ball's radius is
// 33.4 mm.
#include <cmath>

#include "base/random.hpp"
#include "base/threads.hpp"
#include "support/bakes.hpp"
#include "surface/ball/nearest.hpp"
#include "surface/ball/panels.hpp"
#include "surface/ball/seam_curve.hpp"
#include "surface/surface.hpp"

namespace feltbake::test {
namespace {

/// A reference for the seam curves. It evaluates their definitions with the C library, and finds
/// nearest points by brute force.
class Reference {
 public:
  explicit Reference(SeamConfig seam) : seam_(seam) {
    for (int i = 0; i < kSamples; ++i) samples_.push_back(point(i * kStep));
  }

  [[nodiscard]] Vector3d point(double t) const {
    if (seam_.curve == SeamPath::sinusoid) {
      const double phi = kPi / 2 - (kPi / 2 - seam_.amplitudeRad) * std::cos(t);
      const double theta = t / 2 + seam_.twistRad * std::sin(2 * t);
      return {std::sin(phi) * std::cos(theta), std::sin(phi) * std::sin(theta), std::cos(phi)};
    }
    // x = r cos a and y = r sin a, with r² + z² = 1 and z = k x y.
    const double c = square(seam_.hyparK * std::cos(t / 2) * std::sin(t / 2));
    const double r = std::sqrt(2 / (1 + std::sqrt(1 + 4 * c)));
    const double x = r * std::cos(t / 2);
    const double y = r * std::sin(t / 2);
    return {x, y, seam_.hyparK * x * y};
  }

  struct Nearest {
    double distanceRad = 9;  ///< The signed distance. The initial value exceeds any real one.
    double runnerUpRad = 9;  ///< The distance to the second nearest branch of the curve.
    Vector3d tangent;        ///< The curve's tangent, parallel-transported to the query point.
  };

  [[nodiscard]] Nearest nearest(const Vector3d& p) const {
    std::array<double, kSamples> dots{};
    for (int i = 0; i < kSamples; ++i)
      dots[i] = p.x() * samples_[i].x() + p.y() * samples_[i].y() + p.z() * samples_[i].z();
    Nearest best;
    for (int i = 0; i < kSamples; ++i) {
      if (dots[i] < dots[(i + 1) % kSamples] || dots[i] < dots[(i + kSamples - 1) % kSamples])
        continue;
      const double t = refine(p, i * kStep);
      const Vector3d c = point(t);
      const double angle = std::atan2(p.cross(c).norm(), p.dot(c));
      best.runnerUpRad = std::min(best.runnerUpRad, std::max(angle, std::abs(best.distanceRad)));
      if (angle >= std::abs(best.distanceRad)) continue;
      // The tangent is perpendicular to the arc from c to p, so parallel transport along that arc
      // does not change it.
      best.tangent = (point(t + 1e-6) - point(t - 1e-6)).normalized();
      best.distanceRad = std::copysign(angle, c.cross(best.tangent).dot(p));
    }
    return best;
  }

  [[nodiscard]] double length() const {
    double sum = 0;
    for (int i = 0; i < 40000; ++i)
      sum += (point((i + 1) * kPi / 10000) - point(i * kPi / 10000)).norm();
    return sum;
  }

 private:
  static constexpr int kSamples = 1000;
  // The curve closes when its parameter reaches 4π.
  static constexpr double kStep = 4 * kPi / kSamples;

  /// Refines the curve parameter `t` of the point nearest to `p`, by bisection.
  [[nodiscard]] double refine(const Vector3d& p, double t) const {
    double step = kStep / 2;
    for (int i = 0; i < 13; ++i, step /= 2)
      t += p.dot(point(t + 1e-7) - point(t - 1e-7)) > 0 ? step : -step;
    return t;
  }

  SeamConfig seam_;
  std::vector<Vector3d> samples_;
};

Vector3d texelDirection(bool isEquirect, double u, double v) {
  if (isEquirect)
    return {-std::cos(2 * kPi * u) * std::sin(kPi * v), std::cos(kPi * v),
            std::sin(2 * kPi * u) * std::sin(kPi * v)};
  return directionAt(Mapping::octahedral, {u, v});
}

struct Errors {
  double distanceMm = 0;
  double tangentDeg = 0;
};

/// Returns the largest errors of the bake's seamDistance and seamTangent maps against Reference.
Errors worstErrors(const Bake& bake, const Config& config) {
  const Reference reference(config.seam);
  const FloatImage distance = loadMap(bake, MapId::seamDistance);
  const FloatImage tangent = loadMap(bake, MapId::seamTangent);
  const double radiusMm = config.ballRadiusMm;
  std::vector<Errors> rows(distance.height);
  forEachRow(distance.height, [&](int y) {
    for (int x = 0; x < distance.width; ++x) {
      const Vector3d p = texelDirection(config.mapping == Mapping::equirect,
                                        (x + 0.5) / distance.width, (y + 0.5) / distance.height);
      const Reference::Nearest truth = reference.nearest(p);
      rows[y].distanceMm = std::max(rows[y].distanceMm,
                                    std::abs(distance.at(x, y, 0) - truth.distanceRad * radiusMm));
      // Where two branches are equally near, the tangent of either is correct.
      const double awayMm = std::abs(truth.distanceRad) * radiusMm;
      if (awayMm > 10 || truth.runnerUpRad * radiusMm - awayMm < 0.005) continue;
      const Vector3d east = Vector3d::UnitY().cross(p).normalized();
      const Vector3d stored = east * tangent.at(x, y, 0) + p.cross(east) * tangent.at(x, y, 1);
      const double offRad =
          std::atan2(stored.cross(truth.tangent).norm(), stored.dot(truth.tangent));
      rows[y].tangentDeg = std::max(rows[y].tangentDeg, offRad / kRadiansPerDegree);
    }
  });
  Errors worst;
  for (const Errors& row : rows)
    worst = {std::max(worst.distanceMm, row.distanceMm),
             std::max(worst.tangentDeg, row.tangentDeg)};
  return worst;
}

/// Bakes with `settings`, and checks the seam's distance, tangent, length and area.
void checkMaps(const Names& settings) {
  CAPTURE(settings);
  const Config config = configWith(settings);
  const Bake& bake = mapsBake(settings);
  const Errors worst = worstErrors(bake, config);
  CHECK(worst.distanceMm < 0.02);
  CHECK(worst.tangentDeg < 0.5);

  const FloatImage mask = loadMap(bake, MapId::seamMask);
  const FloatImage distance = loadMap(bake, MapId::seamDistance);
  double covered = 0;
  double signedArea = 0;
  for (int y = 0; y < mask.height; ++y) {
    for (int x = 0; x < mask.width; ++x) {
      const auto corner = [&](int right, int down) {
        return texelDirection(config.mapping == Mapping::equirect, (x + right + 0.0) / mask.width,
                              (y + down + 0.0) / mask.height);
      };
      // A texel's area on the unit sphere is half the cross product of its diagonals.
      const double area =
          (corner(1, 1) - corner(0, 0)).cross(corner(1, 0) - corner(0, 1)).norm() / 2;
      covered += area * mask.at(x, y, 0) * square(config.ballRadiusMm);
      signedArea += area * std::clamp(distance.at(x, y, 0) / 2.0, -1.0, 1.0);
    }
  }
  const double lengthMm = Reference(config.seam).length() * config.ballRadiusMm;
  CHECK(bake.manifest.seamLengthMm == Approx(lengthMm).epsilon(1e-6));
  CHECK(covered == Approx(lengthMm * config.seam.widthMm).epsilon(0.01));
  // The distance is positive on one panel and negative on the other, and their areas are equal.
  CHECK(std::abs(signedArea) / (4 * kPi) < 5e-4);
}

}  // namespace

TEST_CASE("the seam's length and distances match precomputed values") {
  // A row is a seam's two parameters, its length on the unit sphere, and its signed distance from
  // each of the five points, in radians.
  struct Row {
    double amplitudeRad, twistRad, length;
    std::array<double, 5> distances;
  };
  std::vector<Vector3d> points = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {1, 2, 3}, {-3, 1, -1}};
  for (Vector3d& point : points) point.normalize();
  for (const Row& row :
       {Row{0.44, 0.44, 11.070175, {0.440000, -0.742517, 0.742517, 0.210695, -0.343397}},
        Row{0.777, 0.209, 8.944924, {0.777000, -0.779325, 0.779325, 0.501629, -0.482441}}}) {
    SeamConfig seam;
    seam.amplitudeRad = row.amplitudeRad;
    seam.twistRad = row.twistRad;
    CHECK(SeamCurve(seam).length() == Approx(row.length).epsilon(0).margin(1e-6));
    const NearestSeam nearest = SeamFinder(seam).find(makeSurface({})->sitesNear(points).normal);
    for (int i = 0; i < 5; ++i)
      CHECK(nearest.distanceRad[i] == Approx(row.distances[i]).epsilon(0).margin(3e-6));
  }
}

TEST_CASE("every texel of the seam's maps matches a brute-force search") {
  for (const std::string mapping : {"equirect", "octahedral"}) {
    for (Names settings :
         std::vector<Names>{{},
                            {"seam.amplitudeRad=0.44", "seam.twistRad=0.44", "ball.radiusMm=33"},
                            {"seam.amplitudeRad=0.25", "seam.twistRad=0.7", "seam.widthMm=1.5"},
                            {"seam.amplitudeRad=1.2", "seam.twistRad=-0.08", "seam.widthMm=4"},
                            {"seam.curve=hypar"},
                            {"seam.curve=hypar", "seam.hyparK=9"}}) {
      settings.insert(
          settings.end(),
          {"mapping=" + mapping, mapping == "equirect" ? "resolution=256" : "resolution=182"});
      checkMaps(settings);
    }
  }
}

TEST_CASE("every texel of the seam's maps matches a brute-force search at the default size") {
  checkMaps({});
}

TEST_CASE("random seams that pass validation have correct distances") {
  Random random(/*seed=*/6, /*stream=*/0);
  int accepted = 0;
  for (int round = 0; round < 30; ++round) {
    SeamConfig seam;
    seam.amplitudeRad = random.uniform(0.05, 1.57);
    seam.twistRad = random.uniform(-0.3, 1.2);
    if (errorOf([&] { checkSeamFits(seam, 33.4); }) != "no error") continue;
    ++accepted;
    std::vector<Vector3d> points(kBatch);
    for (Vector3d& point : points)
      point = directionAt(Mapping::octahedral, {random.uniform(), random.uniform()});
    const NearestSeam nearest = SeamFinder(seam).find(makeSurface({})->sitesNear(points).normal);
    const Reference reference(seam);
    CAPTURE(seam.amplitudeRad, seam.twistRad);
    for (int i = 0; i < kBatch; ++i) {
      REQUIRE(std::abs(nearest.distanceRad[i] -
                       reference.nearest(Vector3d(points[i].data())).distanceRad) *
                  33.4 <
              0.005);
    }
  }
  CHECK(accepted >= 10);
}

TEST_CASE("a seam that crosses itself or is too tight is refused with the reason") {
  const auto errorFor = [](const Names& settings) {
    return errorOf([&] { checkSeamFits(configWith(settings).seam, 33.4); });
  };
  CHECK(mentions(errorFor({"seam.twistRad=1.4"}), "crosses itself"));
  CHECK(mentions(errorFor({"seam.twistRad=-0.4"}), "crosses itself"));
  CHECK(mentions(errorFor({"seam.amplitudeRad=0"}), "crosses itself"));
  CHECK(mentions(errorFor({"seam.amplitudeRad=0.03"}), "no room for seam.widthMm"));
  CHECK(mentions(errorFor({"seam.twistRad=-0.24"}), "no room for seam.widthMm"));
}

TEST_CASE(
    "the panels' sheet mapping is invertible, and swapping the panels maps the seam to itself") {
  for (const Config& config : {Config{}, configWith({"seam.curve=hypar"})}) {
    const Panels panels(SeamCurve(config.seam).panelRotationRad());
    const Reference reference(config.seam);
    Random random(/*seed=*/8, /*stream=*/0);
    for (int i = 0; i < 100; ++i) {
      const Vector3d point = directionAt(Mapping::octahedral, {random.uniform(), random.uniform()});
      const double distance = reference.nearest(point).distanceRad;
      // swap() is the 180° rotation that maps each panel onto the other. The distance is positive
      // on the front panel.
      REQUIRE(reference.nearest(Vector3d(panels.swap(point).data())).distanceRad ==
              Approx(-distance).margin(1e-5));
      const Vector3d roundTrip =
          panels.directionOf(panels.sheetOf(point, distance > 0), distance > 0);
      REQUIRE((roundTrip - point).norm() < 1e-9);
    }
  }
}

}  // namespace feltbake::test
