// If only one arc of the seam is visible, a change in the seam's shape nearly cancels a rotation
// along that arc. The cost then has a long, narrow valley, and the solver needs accurate
// derivatives to follow it. A robust loss inside the residuals would spoil their finite
// differences, so outliers are handled by iteratively reweighted least squares instead.
#include "fit/trace_fit.hpp"

#include "fit/pose_unknowns.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake::fit {
namespace {

/// The putty's edges lie this far below the nominal sphere. It was measured on renders.
constexpr float kPuttyDepthMm = 0.45F;

/// Returns the signed distance in the image, in pixels, from each section's middle to the
/// centreline.
VectorXf missesPxOf(const SeamTrace& trace, const SeamPose& pose) {
  constexpr float kMaxSlide = 0.4F;
  const SeamCurve curve(pose.shape);
  // Returns the centreline's position in the image at the curve's t, and its derivative.
  const auto centrelineAt = [&](double parameter) -> std::pair<Vector2f, Vector2f> {
    constexpr float kStep = 0.02F;
    const auto pixelAt = [&](double t) {
      return pose.projection.pixelOf(pose.rotation * curve.point(t).cast<float>() *
                                     (1 - kPuttyDepthMm / kBallRadiusMm));
    };
    const Vector2f before = pixelAt(parameter - kStep);
    const Vector2f after = pixelAt(parameter + kStep);
    return {(before + after) / 2, (after - before) / (2 * kStep)};
  };
  VectorXf missesPx(trace.size());
  for (Eigen::Index i = 0; const SeamSection& section : trace) {
    // The nearest point of the centreline slides along it as the pose changes. One Newton step
    // follows it.
    const auto [first, firstVelocity] = centrelineAt(section.point.parameter);
    const float slide = firstVelocity.dot(section.pixel - first) / firstVelocity.squaredNorm();
    const auto [pixel, velocity] =
        centrelineAt(section.point.parameter + std::clamp(slide, -kMaxSlide, kMaxSlide));
    missesPx[i++] = cross(velocity.normalized(), section.pixel - pixel);
  }
  return missesPx;
}

/// Returns the weight of each section's miss, which is the reciprocal of its standard deviation.
VectorXf weightsOf(const SeamTrace& trace, const Projection& projection, const VectorXf& missesMm) {
  constexpr float kMinDeviationMm = 0.11F;      // This is the roughness of the putty's edges.
  constexpr float kDeviationPerMedian = 1.48F;  // This is the ratio for a normal distribution.
  constexpr float kOutlierDeviations = 2.5F;    // This is the scale of the Cauchy loss.
  constexpr std::ptrdiff_t kNeighbours = 7;
  const VectorXf sizesMm = missesMm.cwiseAbs();
  const float typicalMm =
      std::max(kDeviationPerMedian * median({sizesMm.begin(), sizesMm.end()}), kMinDeviationMm);
  std::vector<float> widthsMm;
  for (const SeamSection& section : trace) widthsMm.push_back(section.widthMm);
  VectorXf weights(trace.size());
  for (std::ptrdiff_t i = 0; i < std::ssize(trace); ++i) {
    // A bulge in one edge changes the width, and moves the middle by half as much.
    const float bulgeMm =
        widthsMm[i] - median({widthsMm.begin() + std::max<std::ptrdiff_t>(i - kNeighbours, 0),
                              widthsMm.begin() + std::min(i + kNeighbours + 1, std::ssize(trace))});
    const SeamPoint& point = trace[i].point;
    const float foreshortening = projection.toEye(point.normal).cross(point.across).norm();
    weights[i] =
        1 / std::hypot(typicalMm, foreshortening * bulgeMm / 2, sizesMm[i] / kOutlierDeviations);
  }
  return weights;
}

}  // namespace

TraceFit fitToTrace(const SeamTrace& trace, const SeamPose& start, const Circle& measured) {
  // Neighbouring sections err together, so the pose is this much less certain than it seems.
  constexpr float kCorrelatedErrors = 1.7F;
  constexpr float kMaxStepRad = 0.3F;
  constexpr float kLargeMissMm = 0.35F;  // A larger miss adds less than its square to the misfit.
  constexpr int kReweightings = 4;
  constexpr int kIterations = 25;
  // Three more unknowns change the disc's centre and radius, in millimetres. The ground hides the
  // bottom of the outline, so the centre's height is less certain.
  constexpr int kUnknowns = kPoseUnknowns + 3;
  const Array3f discDeviationMm(0.13F, 0.2F, 0.25F);
  const PosePrior prior;
  const float pxPerMm = measured.radius / kBallRadiusMm;
  const auto poseOf = [&](const VectorXf& unknowns) {
    SeamPose pose = withUnknowns(start, unknowns);
    pose.projection.disc = {measured.centre + unknowns.segment<2>(kPoseUnknowns) * pxPerMm,
                            measured.radius + unknowns[kUnknowns - 1] * pxPerMm};
    return pose;
  };
  VectorXf weights;
  const auto residuals = [&](const VectorXf& unknowns) {
    VectorXf all(trace.size() + 6);
    all << missesPxOf(trace, poseOf(unknowns)).cwiseProduct(weights) / pxPerMm,
        (unknowns.segment<3>(kAmplitude).array() - prior.mean) / prior.deviation,
        unknowns.tail<3>().array() / discDeviationMm;
    return all;
  };
  LeastSquaresProblem problem{residuals, VectorXf(kUnknowns), VectorXf(kUnknowns)};
  problem.minRelativeGain = 1e-5F;  // Steps along the valley gain little.
  problem.min << Array3f::Constant(-kMaxStepRad), prior.min, -3 * discDeviationMm;
  problem.max << Array3f::Constant(kMaxStepRad), prior.max, 3 * discDeviationMm;

  Solution solution{VectorXf(kUnknowns), 0, {}};
  solution.unknowns << unknownsOf(start), Vector3f::Zero();
  VectorXf missesMm = missesPxOf(trace, start) / pxPerMm;
  for (int pass = 0; pass < kReweightings; ++pass) {
    weights = weightsOf(trace, start.projection, missesMm);
    solution = solve(problem, solution.unknowns, kIterations);
    missesMm = missesPxOf(trace, poseOf(solution.unknowns)) / pxPerMm;
  }
  float misfitMm2 = 0;
  for (const float missMm : missesMm)
    misfitMm2 += square(missMm * robustWeight(missMm, kLargeMissMm));
  const float deviationRad =
      kCorrelatedErrors * std::sqrt(solution.covariance.diagonal().head<3>().sum());
  return {poseOf(solution.unknowns), misfitMm2,
          static_cast<float>(deviationRad / kRadiansPerDegree)};
}

}  // namespace feltbake::fit
