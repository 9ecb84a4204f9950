// The search is a circular Hough transform on an image pyramid. Its candidates are then ranked by
// how well their colours separate from the surroundings.
#include "fit/find_ball.hpp"

#include "base/threads.hpp"

namespace feltbake::fit {
namespace {

/// Each level of the pyramid is searched for the radii from this one to twice this one.
constexpr int kMinRadiusPx = 9;

struct Candidate {
  Circle circle;
  float score;
};

/// Returns three channels in which a ball's edge shows, even where the ball is in shadow: the
/// lightness, and two coordinates of chromaticity.
ColorImage edgeFeaturesOf(const ColorImage& image) {
  constexpr float kDarkFloor = 0.2F;  // This damps the noise in the chromaticity of dark pixels.
  constexpr float kLightnessWeight = 0.5F;
  const ColorImage root =
      eachChannel(image, [](const Plane& plane) -> Plane { return plane.max(0).sqrt(); });
  const Plane sum = root[0] + root[1] + root[2];
  return {kLightnessWeight / 3 * sum, 1.5F * (root[0] - root[1]) / (sum + kDarkFloor),
          (root[0] + root[1] - 2 * root[2]) / (sum + kDarkFloor)};
}

/// Returns the direction across the edge at each pixel, as the cosine and sine of twice its angle.
/// They are scaled by the edge's strength, which saturates at 1.
std::array<Plane, 2> edgeDirectionsOf(const ColorImage& image) {
  constexpr float kFaintGradient = 0.03F;  // An edge of this gradient has half strength.
  constexpr float kNeighbourhoodPx = 2.5F;
  const Eigen::Index width = image[0].rows() - 2;
  const Eigen::Index height = image[0].cols() - 2;
  // These are the three entries of the structure tensor, summed over the channels.
  Plane xx = Plane::Zero(width + 2, height + 2);
  Plane xy = xx;
  Plane yy = xx;
  for (const Plane& feature : edgeFeaturesOf(image)) {
    const Plane dx = (feature.block(2, 1, width, height) - feature.block(0, 1, width, height)) / 2;
    const Plane dy = (feature.block(1, 2, width, height) - feature.block(1, 0, width, height)) / 2;
    xx.block(1, 1, width, height) += dx * dx;
    xy.block(1, 1, width, height) += dx * dy;
    yy.block(1, 1, width, height) += dy * dy;
  }
  // Smooth shading has a gradient too, so only the energy above that of the neighbourhood counts.
  const Plane energy = xx + yy + 1e-12F;
  const Plane strength =
      (energy - blurred(energy, kNeighbourhoodPx)).max(0) / (energy + square(kFaintGradient));
  return {(xx - yy) / energy * strength, 2 * xy / energy * strength};
}

/// Returns the best circles of one radius. A circle's score is the mean, around it, of how
/// strongly the edges run along it.
std::vector<Candidate> bestCircles(const std::array<Plane, 2>& edges, int radius) {
  constexpr int kSteps = 64;
  constexpr int kCount = 3;
  constexpr float kMinScore = 0.12F;
  // The scores are for the centres at which the whole circle is inside the image.
  const Eigen::Index width = edges[0].rows() - 2 * radius;
  const Eigen::Index height = edges[0].cols() - 2 * radius;
  if (width <= 0 || height <= 0) return {};
  Plane scores = Plane::Zero(width, height);
  for (int step = 0; step < kSteps; ++step) {
    const Eigen::Array2i at =
        (directionAt(step, kSteps).array() * radius).round().cast<int>() + radius;
    const Vector2f doubled = directionAt(2 * step, kSteps) / kSteps;
    scores += doubled.x() * edges[0].block(at.x(), at.y(), width, height) +
              doubled.y() * edges[1].block(at.x(), at.y(), width, height);
  }
  std::vector<Candidate> best;
  for (int i = 0; i < kCount; ++i) {
    Eigen::Index x = 0;
    Eigen::Index y = 0;
    const float score = scores.maxCoeff(&x, &y);
    if (score < kMinScore) break;
    const Vector2f centre = Vector2f(x + radius, y + radius).array() + 0.5F;
    best.push_back({{centre, static_cast<float>(radius)}, score});
    // The peak's neighbours are the same circle, so they are suppressed.
    const Eigen::Index left = std::max<Eigen::Index>(x - radius / 2, 0);
    const Eigen::Index top = std::max<Eigen::Index>(y - radius / 2, 0);
    scores.block(left, top, std::min<Eigen::Index>(radius, width - left),
                 std::min<Eigen::Index>(radius, height - top)) = 0;
  }
  return best;
}

/// Returns the fraction of the directions in which the disc's typical colour stops at `circle`:
/// it is found just inside, and not just outside.
float separation(const ColorImage& features, const Circle& circle) {
  constexpr int kSteps = 48;
  constexpr float kNoise = 0.03F;
  const Array3f weights(0.5F, 1, 1);  // Shading changes the lightness, so it counts for less.
  const auto featureAt = [&](int step, float radii) -> Array3f {
    return weights *
           sampleAt(features, circle.centre + directionAt(step, kSteps) * (radii * circle.radius));
  };
  std::vector<Array3f> inside;
  for (int step = 0; step < kSteps; ++step) {
    for (const float radii : {0.3F, 0.55F, 0.8F}) inside.push_back(featureAt(step, radii));
  }
  const Array3f typical = medianColor(inside);
  float sum = 0;
  for (int step = 0; step < kSteps; ++step) {
    const float inner = (featureAt(step, 0.85F) - typical).matrix().norm();
    const float outer = (featureAt(step, 1.15F) - typical).matrix().norm();
    sum += clamp01((outer - inner) / (outer + kNoise));
  }
  return sum / kSteps;
}

}  // namespace

std::vector<Circle> findBalls(const ColorImage& picture) {
  constexpr float kMinScore = 0.06F;
  constexpr float kSizePreference = 0.3F;  // The exponent of the radius in a candidate's rank.
  const ColorImage features = edgeFeaturesOf(picture);
  const Vector2f size(picture[0].rows(), picture[0].cols());
  std::vector<Candidate> candidates;
  ColorImage level = picture;
  for (int step = 1; static_cast<int>(size.minCoeff()) > step * (2 * kMinRadiusPx + 2); step *= 2) {
    const auto scale = static_cast<float>(step);
    level = eachChannel(level, [&](const Plane& plane) {
      return resized(plane, std::lround(size.x() / scale), std::lround(size.y() / scale));
    });
    const Vector2f toPicture = size.cwiseQuotient(Vector2f(level[0].rows(), level[0].cols()));
    const std::array<Plane, 2> edges = edgeDirectionsOf(level);
    const auto searchRadius = [&](std::size_t i, std::vector<Candidate>& found) {
      for (const auto& [circle, edgeScore] :
           bestCircles(edges, kMinRadiusPx + static_cast<int>(i))) {
        const Circle full = {circle.centre.cwiseProduct(toPicture), circle.radius * scale};
        const float score = edgeScore * separation(features, full);
        if (score >= kMinScore)
          found.push_back({full, score * std::pow(full.radius, kSizePreference)});
      }
    };
    std::ranges::copy(gather<Candidate>(kMinRadiusPx + 1, searchRadius),
                      std::back_inserter(candidates));
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  std::vector<Circle> balls;
  for (const Candidate& candidate : candidates) {
    const auto overlaps = [&](const Circle& ball) {
      return (ball.centre - candidate.circle.centre).norm() < ball.radius;
    };
    if (std::ranges::none_of(balls, overlaps)) balls.push_back(candidate.circle);
  }
  return balls;
}

}  // namespace feltbake::fit
