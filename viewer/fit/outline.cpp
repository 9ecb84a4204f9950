// The outline is first found by colour, which reaches far but is not precise, and then by the edge
// that each of many rays crosses.
#include "fit/outline.hpp"

#include <numeric>

#include "fit/least_squares.hpp"

namespace feltbake::fit {
namespace {

constexpr int kRays = 240;

/// A point that is probably on the outline. Its weight runs from 0 to 1.
struct EdgePoint {
  Vector2f position;
  float weight;
};

/// Fits a circle to the points, starting from `circle`. Points that miss it by more than
/// `outlierRadii` are soon ignored (the Cauchy loss).
Circle fitCircle(const std::vector<EdgePoint>& points, const Circle& circle, float outlierRadii) {
  constexpr float kMaxChangeRadii = 0.2F;
  constexpr int kIterations = 30;
  // The unknowns are the centre's offset and the radius, in units of the first radius.
  const auto residuals = [&](const VectorXf& unknowns) {
    VectorXf misses(points.size());
    for (Eigen::Index i = 0; const auto& [position, weight] : points) {
      const float miss =
          ((position - circle.centre) / circle.radius - unknowns.head<2>()).norm() - unknowns[2];
      misses[i++] =
          std::copysign(std::sqrt(weight * std::log1p(square(miss / outlierRadii))), miss);
    }
    return misses;
  };
  const VectorXf start = Vector3f::UnitZ();
  const VectorXf found =
      solve({residuals, start.array() - kMaxChangeRadii, start.array() + kMaxChangeRadii}, start,
            kIterations)
          .unknowns *
      circle.radius;
  return {circle.centre + found.head<2>(), found[2]};
}

/// Returns the point on each ray that best separates the colours that are typical inside `circle`
/// from those that are typical outside it.
std::vector<EdgePoint> edgesByColor(const ColorImage& image, const Circle& circle) {
  constexpr int kBins = 14;  // The histograms have this many bins for each channel.
  // Each ray is sampled from 0.6 to 1.25 radii. The histograms leave out the samples near 1.
  constexpr int kSamples = 66;
  const auto radiiAt = [](int sample) { return 0.6F + 0.01F * static_cast<float>(sample); };
  constexpr int kLastInside = 35;
  constexpr int kFirstOutside = 48;
  constexpr float kPriorCount = 1;
  Eigen::ArrayXXi bins(kSamples, kRays);
  Eigen::ArrayXf inside = Eigen::ArrayXf::Constant(kBins * kBins * kBins, kPriorCount);
  Eigen::ArrayXf outside = inside;
  for (int ray = 0; ray < kRays; ++ray) {
    for (int i = 0; i < kSamples; ++i) {
      const Array3f color =
          sampleAt(image, circle.centre + directionAt(ray, kRays) * (circle.radius * radiiAt(i)));
      const Eigen::Array3i bin = (color.max(0) * kBins).cast<int>().min(kBins - 1);
      bins(i, ray) = (bin[0] * kBins + bin[1]) * kBins + bin[2];
      if (i <= kLastInside) inside[bins(i, ray)] += 1;
      if (i >= kFirstOutside) outside[bins(i, ray)] += 1;
    }
  }
  // This is 1 for a colour that only the ball has, and -1 for one that only the background has.
  const Eigen::ArrayXf vote = (inside - outside) / (inside + outside);
  std::vector<EdgePoint> points;
  for (int ray = 0; ray < kRays; ++ray) {
    Eigen::ArrayXf total = vote(bins.col(ray));
    std::partial_sum(total.begin(), total.end(), total.begin());
    int edge = 0;
    const float peak = total.maxCoeff(&edge);
    // A clear edge has votes for the ball before it, and votes against after it.
    const float clarity = std::min(peak, peak - total[kSamples - 1]) / 10;
    points.push_back({circle.centre + directionAt(ray, kRays) * (circle.radius * radiiAt(edge)),
                      clamp01(clarity)});
  }
  return points;
}

/// Returns the point on each ray whose colour is half way between the colours just inside and just
/// outside `circle`.
std::vector<EdgePoint> edgesByCoverage(const ColorImage& image, const Circle& circle) {
  constexpr int kSamples = 60;
  constexpr float kReachRadii = 0.035F;
  constexpr float kBrightnessWeight = 0.03F;
  constexpr float kStrongEdge = 0.25F;  // A larger step in the colour's square root adds no weight.
  // The ground flattens and hides the bottom of a ball, within this cosine of straight down.
  constexpr float kContactCosine = 0.82F;
  std::vector<EdgePoint> points;
  for (int ray = 0; ray < kRays; ++ray) {
    if (directionAt(ray, kRays).y() > kContactCosine) continue;
    const auto positionAt = [&](int sample) -> Vector2f {
      const float radii = 1 + kReachRadii * (static_cast<float>(2 * sample) / kSamples - 1);
      return circle.centre + directionAt(ray, kRays) * (circle.radius * radii);
    };
    const Array3f inner = sampleAt(image, positionAt(0)).max(0);
    const Array3f outer = sampleAt(image, positionAt(kSamples)).max(0);
    // Shading changes the felt's brightness quickly near the outline, so the colours are compared
    // mostly in the directions that are perpendicular to the felt's own.
    const Vector3f felt = inner.matrix().normalized();
    const Vector3f step = inner - outer;
    const Array3f axis = step - (1 - kBrightnessWeight) * step.dot(felt) * felt;
    int covered = 0;
    for (int i = 0; i < kSamples; ++i)
      covered += ((sampleAt(image, positionAt(i)) - (inner + outer) / 2) * axis).sum() > 0 ? 1 : 0;
    points.push_back({positionAt(covered),
                      clamp01((inner.sqrt() - outer.sqrt()).square().sum() / square(kStrongEdge))});
  }
  return points;
}

}  // namespace

Circle refineOutline(const BallImage& image) {
  constexpr float kBlurRadii = 0.005F;  // This hides single fibres.
  const ColorImage smooth = eachChannel(image.color, [&](const Plane& plane) {
    return blurred(plane, kBlurRadii * image.outline.radius);
  });
  // In the square roots of the colours, the shaded side still has contrast. Coverage is linear, so
  // the second step cannot use them: it would take bright, sparse fuzz for the ball.
  const ColorImage roots =
      eachChannel(smooth, [](const Plane& plane) -> Plane { return plane.max(0).sqrt(); });
  Circle circle = image.outline;
  for (const float outlierRadii : {0.1F, 0.05F, 0.03F, 0.02F})
    circle = fitCircle(edgesByColor(roots, circle), circle, outlierRadii);
  for (const float outlierRadii : {0.02F, 0.015F, 0.01F})
    circle = fitCircle(edgesByCoverage(smooth, circle), circle, outlierRadii);
  return circle;
}

}  // namespace feltbake::fit
