// Tests feltfit's filters, solver and geometry against values that are known in closed form.
#include "fit/ball_image.hpp"
#include "fit/least_squares.hpp"
#include "fit/pose_unknowns.hpp"
#include "fit/trace_fit.hpp"
#include "studio/camera.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

TEST_CASE("the fit's blur keeps the total, and has the requested variance") {
  const float sigma = GENERATE(0.4F, 1.7F, 6.0F);
  fit::Plane impulse = fit::Plane::Zero(61, 81);
  impulse(30, 40) = 1;
  const fit::Plane spread = fit::blurred(impulse, sigma);
  const fit::Plane squaredRadius = fit::makePlane(61, 81, [](const Vector2f& position) {
    return (position - Vector2f(30.5F, 40.5F)).squaredNorm();
  });
  CHECK(spread.sum() == Approx(1).margin(1e-4));
  CHECK((spread * squaredRadius).sum() == Approx(2 * sigma * sigma).epsilon(0.01));
}

TEST_CASE("the fit's solver finds the minimum of Rosenbrock's function, or stops at a bound") {
  const auto residuals = [](const fit::VectorXf& x) -> fit::VectorXf {
    return Vector2f(10 * (x[1] - x[0] * x[0]), 1 - x[0]);
  };
  const float bound = GENERATE(2.0F, 0.5F);
  const fit::Solution solution =
      fit::solve({residuals, Vector2f(-2, -2), Vector2f(bound, 2)}, Vector2f(-1.2F, 1), 100);
  const float expected = std::min(bound, 1.0F);
  CHECK(solution.unknowns[0] == Approx(expected).margin(0.01));
  CHECK(solution.unknowns[1] == Approx(expected * expected).margin(0.02));
}

TEST_CASE("the fit's projection is feltview's camera") {
  Settings settings;
  settings.distanceRadii = 5;
  const Camera camera(settings, {800, 600}, /*ballPx=*/400, /*radiusMm=*/30, 32, 0);
  const fit::Projection projection{{{400, 300}, 200}, 5};
  const Vector3f normal = Vector3f(0.5F, -0.3F, 0.7F).normalized();
  const Vector2f fromCentre = camera.projectToPixels(30 * normal);
  const Vector2f pixel(400 + fromCentre.x(), 300 - fromCentre.y());
  CHECK((projection.pixelOf(normal) - pixel).norm() < 1e-3);
  CHECK((projection.normalAt(pixel).value() - normal).norm() < 1e-4);
  CHECK_FALSE(projection.normalAt({601, 300}));
}

TEST_CASE("each of the seam's symmetries maps it onto itself") {
  const fit::SeamPose pose{{}, Eigen::Quaternionf::Identity(), {}};
  const std::vector<fit::SeamPoint> points = fit::seamPoints(pose);
  for (const Eigen::Quaternionf& symmetry : fit::seamSymmetries()) {
    float maxGap = 0;
    for (const fit::SeamPoint& point : points) {
      float gap = 2;
      for (const fit::SeamPoint& other : points)
        gap = std::min(gap, (symmetry * point.normal - other.normal).norm());
      maxGap = std::max(maxGap, gap);
    }
    CHECK(maxGap < 0.03);
  }
}

TEST_CASE("the pose is recovered from one arc, where a change of shape nearly cancels a rotation") {
  const fit::PosePrior prior;
  fit::SeamPose truth{{{{400, 400}, 300}, 8}, Eigen::Quaternionf::Identity(), {}};
  truth.shape.amplitudeRad = prior.mean[0];
  truth.shape.twistRad = prior.mean[1];
  // The camera looks at the place where the seam crosses the ball's equator.
  const Vector3f crossing = fit::seamPointAt(truth, kPi / 2).normal;
  truth.rotation =
      Eigen::AngleAxisf(static_cast<float>(kPi / 2), crossing.cross(Vector3f::UnitZ()));
  fit::SeamTrace trace;
  for (const fit::SeamPoint& point : fit::seamPoints(truth)) {
    const float facing = truth.projection.facing(point.normal);
    // The putty is 0.45 mm deep.
    const Vector2f pixel = truth.projection.pixelOf(point.normal * (1 - 0.45F / 33.4F));
    if (facing > 0.2F) trace.push_back({point, pixel, /*offsetMm=*/0, /*widthMm=*/3, facing});
  }
  // Two sections are wrong, as they would be where a print or a shadow touches the seam.
  trace[10].pixel += Vector2f(14, 9);
  trace[11].pixel += Vector2f(14, 9);
  fit::SeamPose start = truth;
  start.rotation = rotationOf({4, -3, GENERATE(-6.0F, 6.0F)}) * truth.rotation;
  start.shape.amplitudeRad += 0.1;
  start.shape.twistRad -= 0.05;
  const fit::TraceFit found = fit::fitToTrace(trace, start, truth.projection.disc);
  CHECK(fit::degreesBetween(found.pose.rotation, truth.rotation) < 0.5);
  CHECK(found.pose.shape.amplitudeRad == Approx(truth.shape.amplitudeRad).margin(0.01));
}

TEST_CASE("Euler angles give their rotation back, even in gimbal lock") {
  for (const Vector3f& degrees :
       {Vector3f(20, 35, 10), {-170, 120, 200}, {40, 90, 15}, {5, -90, -60}}) {
    const Eigen::Quaternionf rotation = rotationOf(degrees);
    CHECK(rotationOf(eulerDegreesOf(rotation)).angularDistance(rotation) < 1e-3);
  }
}

}  // namespace feltbake::test
