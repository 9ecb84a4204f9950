#include "fit/locate.hpp"

#include "fit/find_ball.hpp"
#include "fit/outline.hpp"

namespace feltbake::fit {
namespace {

constexpr float kMinDiameterPx = 150;   ///< The putty is then about six pixels wide.
constexpr float kGoodDiameterPx = 400;  ///< A smaller ball shows no single fibres.
constexpr float kMinSupport = 0.4F;     ///< Prints and shadows alone reach less than this.
constexpr float kSureSupport = 0.6F;
constexpr float kSureDeviationDeg = 5;

std::string formatCircle(const Circle& circle) {
  return fmt::format("{:.0f},{:.0f},{:.0f}", circle.centre.x(), circle.centre.y(), circle.radius);
}

/// Returns the rough outlines of the likeliest balls, in the photograph's pixels.
std::vector<Circle> candidateOutlines(const Photograph& photograph) {
  constexpr int kOverviewSide = 768;
  constexpr std::size_t kMaxCandidates = 3;
  const ColorImage overview = photograph.overview(kOverviewSide);
  const float scale =
      static_cast<float>(photograph.size().width) / static_cast<float>(overview[0].rows());
  std::vector<Circle> outlines = findBalls(overview);
  if (outlines.size() > kMaxCandidates)
    outlines.erase(outlines.begin() + kMaxCandidates, outlines.end());
  for (Circle& outline : outlines) outline = {outline.centre * scale, outline.radius * scale};
  return outlines;
}

void requireInside(const Circle& circle, Size size) {
  // The outermost part of the ball is not measured, so it may be cut off.
  const float radius = 0.95F * circle.radius;
  const Vector2f toFarCorner = Vector2f(size.width, size.height) - circle.centre;
  if (std::min(circle.centre.minCoeff(), toFarCorner.minCoeff()) < radius) {
    throw inputError(
        "the circle {} extends outside the picture, which is {}x{}; the whole ball must be in view",
        formatCircle(circle), size.width, size.height);
  }
}

Names doubtsAbout(const Circle& outline, const PoseEstimate& estimate) {
  Names doubts;
  if (2 * outline.radius < kGoodDiameterPx) {
    doubts.push_back(fmt::format("the ball is {:.0f} pixels across, and its texture needs about {}",
                                 2 * outline.radius, kGoodDiameterPx));
  }
  if (estimate.support < kSureSupport) {
    doubts.push_back(fmt::format("only {:.0f}% of the seam was found where the pose puts it",
                                 100 * estimate.support));
  }
  if (estimate.hasRival || estimate.deviationDeg > kSureDeviationDeg)
    doubts.emplace_back("the visible part of the seam fits more than one pose");
  return doubts;
}

}  // namespace

LocatedBall locateBall(const Photograph& photograph, const std::optional<Circle>& given) {
  if (given) requireInside(*given, photograph.size());
  const std::vector<Circle> outlines = given ? std::vector{*given} : candidateOutlines(photograph);
  if (outlines.empty())
    throw inputError(
        "no ball was found; if there is one, give its outline with --circle X,Y,RADIUS");
  // Other round things have no seam, so the first outline that has one is the ball.
  for (Circle outline : outlines) {
    if (2 * outline.radius < kMinDiameterPx) continue;
    if (!given) {
      const Photograph::Crop rough = photograph.crop(outline);
      outline = rough.inPhotograph(refineOutline(rough.image));
    }
    Photograph::Crop crop = photograph.crop(outline);
    const PoseEstimate estimate = findPose(crop.image);
    if (estimate.support >= kMinSupport)
      return {std::move(crop), estimate, doubtsAbout(outline, estimate)};
  }
  const Circle& likeliest = outlines.front();
  const std::string hint =
      given ? "" : "; if that circle is not the ball, give --circle X,Y,RADIUS";
  if (2 * likeliest.radius < kMinDiameterPx) {
    throw inputError(
        "the ball at {} is too small: it is {:.0f} pixels across, and at least {} are needed{}",
        formatCircle(likeliest), 2 * likeliest.radius, kMinDiameterPx, hint);
  }
  throw inputError("no seam is visible on the ball at {}, so its pose cannot be found{}",
                   formatCircle(likeliest), hint);
}

}  // namespace feltbake::fit
