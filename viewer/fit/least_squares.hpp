// Non-linear least squares with bounds on the unknowns, which Eigen's own solver does not have.
#pragma once

#include <Eigen/Core>
#include <functional>

namespace feltbake::fit {

using Eigen::MatrixXf;
using Eigen::VectorXf;

struct LeastSquaresProblem {
  /// Returns the residuals, whose sum of squares is the cost.
  std::function<VectorXf(const VectorXf& unknowns)> residuals;
  VectorXf min;  ///< The lower bound of each unknown.
  VectorXf max;  ///< The upper bound of each unknown.
  /// A step that lowers the cost by less than this fraction ends the search.
  float minRelativeGain = 1e-3F;
};

struct Solution {
  VectorXf unknowns;
  float cost = 0;
  /// The unknowns' covariance, if each residual has a standard deviation of 1.
  MatrixXf covariance;
};

/// Minimises the cost by the Levenberg-Marquardt method, with derivatives by finite differences.
/// The unknowns must be scaled so that a change of 0.001 is small, but not lost to rounding.
Solution solve(const LeastSquaresProblem& problem, const VectorXf& start, int maxIterations);

/// Returns the factor on a residual of this `size` that turns its square into the pseudo-Huber
/// loss. That loss grows only linearly beyond `scale`, which limits the pull of outliers.
float robustWeight(float size, float scale);

}  // namespace feltbake::fit
