#include "fit/seam.hpp"

#include "surface/ball/seam_curve.hpp"

namespace feltbake::fit {
namespace {

constexpr float kProfileStepMm = 0.1F;
constexpr int kProfileReach = 65;  ///< The number of samples on each side of the centreline.

/// Returns the point of the ball that is at these distances from `point`.
Vector3f pointBeside(const SeamPoint& point, float acrossMm, float alongMm = 0) {
  return (point.normal + (point.across * acrossMm + point.along * alongMm) / kBallRadiusMm)
      .normalized();
}

/// Returns the evidence along a line across the seam, averaged over a short length of the seam.
std::vector<float> profileAt(const Plane& evidence, const Projection& projection,
                             const SeamPoint& point) {
  constexpr std::array<float, 3> kAlongMm = {-0.5F, 0, 0.5F};
  std::vector<float> profile;
  for (int i = -kProfileReach; i <= kProfileReach; ++i) {
    float sum = 0;
    for (const float alongMm : kAlongMm) {
      const Vector3f normal = pointBeside(point, static_cast<float>(i) * kProfileStepMm, alongMm);
      if (projection.facing(normal) > 0) sum += sampleAt(evidence, projection.pixelOf(normal));
    }
    profile.push_back(sum / kAlongMm.size());
  }
  return profile;
}

/// Returns the putty's two edges in a profile, in millimetres from its middle. They are where the
/// evidence falls to half of its peak. Returns nothing if no band stands out.
std::optional<std::array<float, 2>> edgesIn(const std::vector<float>& profile) {
  constexpr int kPeakReach = 25;  // The peak must be within this many samples of the middle.
  constexpr float kMinPuttyContrast = 0.1F;
  const float base = quantile(profile, 0.25F);
  const auto middle = profile.begin() + kProfileReach;
  // A quantile ignores a peak that is only as wide as a fibre.
  const float peak = quantile({middle - kPeakReach, middle + kPeakReach + 1}, 0.85F);
  if (peak - base < kMinPuttyContrast) return std::nullopt;
  // Kadane's algorithm finds the run that rises furthest above the half height, in total.
  float bestSum = 0;
  float sum = 0;
  std::array<int, 2> best{};
  for (int i = 0, start = 0; i < std::ssize(profile); ++i) {
    if (sum <= 0) std::tie(sum, start) = std::pair(0.0F, i);
    sum += profile[i] - (base + peak) / 2;
    if (sum > bestSum) std::tie(bestSum, best) = std::pair(sum, std::array{start, i});
  }
  if (best[0] == 0 || best[1] == 2 * kProfileReach) return std::nullopt;
  return std::array{(static_cast<float>(best[0] - kProfileReach) - 0.5F) * kProfileStepMm,
                    (static_cast<float>(best[1] - kProfileReach) + 0.5F) * kProfileStepMm};
}

}  // namespace

SeamPoint seamPointAt(const SeamPose& pose, double parameter) {
  const CurveFrame frame = SeamCurve(pose.shape).frame(parameter);
  return {parameter, pose.rotation * frame.point.cast<float>(),
          pose.rotation * frame.tangent.cast<float>(), pose.rotation * frame.left.cast<float>()};
}

std::vector<SeamPoint> seamPoints(const SeamPose& pose) {
  constexpr int kCount = 200;
  // Every shape uses the default curve's parameters, which are nearly even on it too.
  static const std::vector<double> kParameters = SeamCurve({}).evenParameters(kCount);
  std::vector<SeamPoint> points;
  for (const double parameter : kParameters) points.push_back(seamPointAt(pose, parameter));
  return points;
}

std::array<Eigen::Quaternionf, 4> seamSymmetries() {
  // After the identity, these are half turns about Z and about the two diagonals of the XY plane.
  const float diagonal = std::sqrt(0.5F);
  return {{{1, 0, 0, 0}, {0, 0, 0, 1}, {0, diagonal, diagonal, 0}, {0, diagonal, -diagonal, 0}}};
}

float degreesBetween(const Eigen::Quaternionf& a, const Eigen::Quaternionf& b) {
  auto minRad = static_cast<float>(kPi);
  for (const Eigen::Quaternionf& symmetry : seamSymmetries())
    minRad = std::min(minRad, (a * symmetry).angularDistance(b));
  return static_cast<float>(minRad / kRadiansPerDegree);
}

Plane seamEvidence(const BallImage& image, const ColorImage& plainFelt, SeamCue cue) {
  constexpr float kBlurMm = 0.12F;
  constexpr float kDarkFloor = 0.003F;     // This damps the noise of dark pixels.
  constexpr float kMinSaturation = 0.08F;  // Greyer felt would magnify the noise of chromaticity.
  // Ink is grey too, so evidence fades out as a pixel falls to these fractions of the felt's
  // luminance.
  constexpr std::array<float, 2> kInkLuminance = {0.12F, 0.35F};
  const ColorImage smooth = eachChannel(
      image.color, [&](const Plane& plane) { return blurred(plane, kBlurMm * image.pxPerMm()); });
  const auto chromaticity = [&](const ColorImage& colors, Eigen::Index i) -> Vector3f {
    const Array3f root = (Array3f(colors[0](i), colors[1](i), colors[2](i)) + kDarkFloor).sqrt();
    return root / root.sum();
  };
  const Plane ratio = (luminanceOf(smooth) + kDarkFloor) / (luminanceOf(plainFelt) + kDarkFloor);
  Plane evidence = image.discMask(0.985F);
  if (cue != SeamCue::paler) return evidence * ratio.log() * (cue == SeamCue::lighter ? 1 : -1);
  for (Eigen::Index i = 0; i < evidence.size(); ++i) {
    // The evidence is how far the pixel has moved from the felt's chromaticity toward grey.
    const Vector3f felt = chromaticity(plainFelt, i);
    const Vector3f toGrey = Vector3f::Constant(1.0F / 3) - felt;
    evidence(i) *= (chromaticity(smooth, i) - felt).dot(toGrey) /
                   std::max(toGrey.squaredNorm(), square(kMinSaturation)) *
                   smoothstep(kInkLuminance[0], kInkLuminance[1], ratio(i));
  }
  return evidence;
}

SeamTrace traceSeam(const Plane& evidence, const SeamPose& pose) {
  constexpr float kMinFacing = 0.2F;  // Nearer to the outline, the felt hides the putty.
  constexpr float kMinWidthMm = 0.6F;
  SeamTrace trace;
  for (const SeamPoint& point : seamPoints(pose)) {
    const float facing = pose.projection.facing(point.normal);
    if (facing < kMinFacing) continue;
    const auto edgesMm = edgesIn(profileAt(evidence, pose.projection, point));
    if (!edgesMm) continue;
    const auto [firstMm, lastMm] = *edgesMm;
    if (lastMm - firstMm < kMinWidthMm) continue;
    const float offsetMm = (firstMm + lastMm) / 2;
    trace.push_back({point, pose.projection.pixelOf(pointBeside(point, offsetMm)), offsetMm,
                     lastMm - firstMm, facing});
  }
  return trace;
}

Plane seamMask(const BallImage& image, const SeamPose& pose, const SeamTrace& trace,
               float halfWidthMm) {
  constexpr int kGridSide = 200;     // The distances are found on a grid, and interpolated.
  constexpr float kMaxOffsetMm = 2;  // A section that is further off is probably not putty.
  std::vector<Vector3f> middles;
  for (const SeamPoint& point : seamPoints(pose)) {
    const auto section = std::ranges::find_if(trace, [&](const SeamSection& other) {
      return other.point.parameter == point.parameter && std::abs(other.offsetMm) < kMaxOffsetMm;
    });
    middles.push_back(pointBeside(point, section == trace.end() ? 0 : section->offsetMm));
  }
  const float pxPerCell = static_cast<float>(image.side()) / kGridSide;
  const Plane distanceMm = makePlane(kGridSide, kGridSide, [&](const Vector2f& cell) {
    const std::optional<Vector3f> normal = pose.projection.normalAt(cell * pxPerCell);
    float minSquared = square(2 * halfWidthMm / kBallRadiusMm);
    for (std::size_t i = 0; normal && i < middles.size(); ++i)
      minSquared = std::min(minSquared, (middles[i] - *normal).squaredNorm());
    return kBallRadiusMm * std::sqrt(minSquared);
  });
  return (resized(distanceMm, image.side(), image.side()) < halfWidthMm).cast<float>();
}

}  // namespace feltbake::fit
