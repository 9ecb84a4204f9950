#include "fit/least_squares.hpp"

#include <Eigen/Cholesky>

#include "base/portable_math.hpp"

namespace feltbake::fit {

Solution solve(const LeastSquaresProblem& problem, const VectorXf& start, int maxIterations) {
  constexpr float kDifferenceStep = 1e-3F;
  constexpr float kMaxDamping = 1e4F;
  constexpr float kRidge = 1e-3F;  // This keeps an unknown that has no effect from running away.
  const auto clamped = [&](const VectorXf& unknowns) -> VectorXf {
    return unknowns.cwiseMax(problem.min).cwiseMin(problem.max);
  };
  const Eigen::Index count = start.size();
  VectorXf unknowns = clamped(start);
  VectorXf residuals = problem.residuals(unknowns);
  MatrixXf jacobian(residuals.size(), count);
  MatrixXf normal = MatrixXf::Identity(count, count);
  float damping = 0.01F;
  for (int iteration = 0; iteration < maxIterations; ++iteration) {
    for (Eigen::Index i = 0; i < count; ++i) {
      const VectorXf nudged = unknowns + kDifferenceStep * VectorXf::Unit(count, i);
      jacobian.col(i) = (problem.residuals(nudged) - residuals) / kDifferenceStep;
      // An unknown that presses against its bound is held there for this step.
      const float slope = jacobian.col(i).dot(residuals);
      if (slope > 0 ? unknowns[i] <= problem.min[i] : unknowns[i] >= problem.max[i])
        jacobian.col(i).setZero();
    }
    normal = jacobian.transpose() * jacobian + kRidge * MatrixXf::Identity(count, count);
    const VectorXf gradient = jacobian.transpose() * residuals;
    const float cost = residuals.squaredNorm();
    while (damping < kMaxDamping) {
      MatrixXf damped = normal;
      damped.diagonal() *= 1 + damping;
      const VectorXf candidate = clamped(unknowns - damped.ldlt().solve(gradient));
      const VectorXf candidateResiduals = problem.residuals(candidate);
      if (candidateResiduals.squaredNorm() < cost) {
        unknowns = candidate;
        residuals = candidateResiduals;
        damping /= 4;
        break;
      }
      damping *= 4;
    }
    if (residuals.squaredNorm() > (1 - problem.minRelativeGain) * cost) break;
  }
  return {unknowns, residuals.squaredNorm(), normal.ldlt().solve(MatrixXf::Identity(count, count))};
}

float robustWeight(float size, float scale) {
  return std::sqrt(2 / (1 + std::sqrt(1 + square(size / scale))));
}

}  // namespace feltbake::fit
