// Random rotations are scored by the evidence of putty under their seams. The best of them are
// improved by hill climbing, and then fitted to the putty's measured cross-sections.
#include "fit/find_pose.hpp"

#include <utility>

#include "base/random.hpp"
#include "base/threads.hpp"
#include "fit/pose_unknowns.hpp"
#include "fit/trace_fit.hpp"
#include "studio/settings.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake::fit {
namespace {

/// Scores poses by the evidence under their centrelines.
class EvidenceScore {
 public:
  EvidenceScore(const BallImage& image, const Plane& evidence) {
    constexpr float kBlurMm = 1;             // The blur lets a nearby pose score well too.
    constexpr float kPuttyQuantile = 0.98F;  // Putty covers more than 2% of any view of a ball.
    constexpr float kMinPuttyEvidence = 0.05F;
    const float level = std::max(
        quantile(valuesWhere(evidence, image.discMask(0.95F)), kPuttyQuantile), kMinPuttyEvidence);
    evidence_ = blurred((evidence / level).max(-0.2F).min(1), kBlurMm * image.pxPerMm());
  }

  /// Returns the centreline of `shape` in the ball's frame.
  static std::vector<Vector3f> centreline(const SeamConfig& shape) {
    constexpr int kCount = 96;
    std::vector<Vector3f> points;
    for (int i = 0; i < kCount; ++i)
      points.emplace_back(SeamCurve(shape).point(4 * kPi * i / kCount).cast<float>());
    return points;
  }

  [[nodiscard]] float operator()(const SeamPose& pose, const std::vector<Vector3f>& points) const {
    constexpr float kCostOfFelt = 0.15F;  // This penalises a seam that crosses plain felt.
    const Eigen::Matrix3f rotation = pose.rotation.toRotationMatrix();
    // Each point counts for its length in the image. Otherwise a pose would gain by crowding more
    // of its points onto the same putty.
    constexpr float kRadiiPerUnitScore = 0.075F;
    float sum = 0;
    Vector2f previous = pose.projection.pixelOf(rotation * points.back());
    for (const Vector3f& point : points) {
      const Vector3f normal = rotation * point;
      const Vector2f pixel = pose.projection.pixelOf(normal);
      const float lengthPx = (pixel - std::exchange(previous, pixel)).norm();
      if (normal.z() <= 0) continue;
      sum += lengthPx * smoothstep(0.05F, 0.45F, pose.projection.facing(normal)) *
             (sampleAt(evidence_, pixel) - kCostOfFelt);
    }
    return sum / (kRadiiPerUnitScore * pose.projection.disc.radius);
  }

  /// Scores a pose of any shape, with a penalty for an unusual one.
  [[nodiscard]] float withPrior(const SeamPose& pose) const {
    constexpr float kPriorWeight = 0.15F;
    const PosePrior prior;
    return (*this)(pose, centreline(pose.shape)) -
           kPriorWeight *
               ((unknownsOf(pose).tail<3>().array() - prior.mean) / prior.deviation).square().sum();
  }

 private:
  Plane evidence_;
};

struct ScoredPose {
  SeamPose pose;
  float score;
};

/// Returns the best `count` poses, leaving out any that is within `apartDeg` of a better one.
std::vector<ScoredPose> bestDistinct(std::vector<ScoredPose> poses, std::size_t count,
                                     float apartDeg) {
  std::ranges::stable_sort(poses, std::greater(), &ScoredPose::score);
  std::vector<ScoredPose> best;
  for (const ScoredPose& candidate : poses) {
    const auto isNear = [&](const ScoredPose& other) {
      return degreesBetween(candidate.pose.rotation, other.pose.rotation) < apartDeg;
    };
    if (std::ranges::none_of(best, isNear)) best.push_back(candidate);
    if (best.size() == count) break;
  }
  return best;
}

/// Scores uniformly random rotations of the default seam.
std::vector<ScoredPose> randomPoses(const EvidenceScore& score, const Projection& projection) {
  constexpr std::size_t kCount = 30000;
  const std::vector<Vector3f> points = EvidenceScore::centreline({});
  std::vector<ScoredPose> poses(kCount, {{projection, Eigen::Quaternionf::Identity(), {}}, 0});
  forEachIndex(kCount, [&](std::size_t i) {
    Random random(/*seed=*/0, /*stream=*/0, i);
    SeamPose& pose = poses[i].pose;
    for (float& coefficient : pose.rotation.coeffs())
      coefficient = static_cast<float>(random.gaussian());
    pose.rotation.normalize();
    poses[i].score = score(pose, points);
  });
  return poses;
}

/// Improves the rotation and the shape by random steps of shrinking size.
void climb(const EvidenceScore& score, ScoredPose& best) {
  constexpr int kSteps = 400;
  constexpr float kFirstStepRad = 0.07F;
  constexpr float kLastStepRad = 0.008F;
  const PosePrior prior;
  Random random(/*seed=*/0, /*stream=*/1);
  for (int step = 0; step < kSteps; ++step) {
    const float size =
        kFirstStepRad * std::pow(kLastStepRad / kFirstStepRad, static_cast<float>(step) / kSteps);
    VectorXf unknowns = unknownsOf(best.pose);
    for (int i = 0; i < kInverseDistance; ++i)
      unknowns[i] += size * (i < kAmplitude ? 1 : 0.5F) * static_cast<float>(random.gaussian());
    unknowns.tail<3>() = unknowns.tail<3>().array().max(prior.min).min(prior.max);
    const SeamPose pose = withUnknowns(best.pose, unknowns);
    const float value = score.withPrior(pose);
    if (value > best.score) best = {pose, value};
  }
}

/// Traces the seam and fits the pose to it, in turns.
PoseEstimate refine(const Plane& evidence, SeamCue cue, const SeamPose& start) {
  constexpr int kRounds = 4;
  constexpr float kOnSeamMm = 1;  // A section that is this far from the centreline counts half.
  // Putty may be hidden where the view cosine is lower than this, so its absence means nothing.
  constexpr float kClearFacing = 0.25F;
  PoseEstimate estimate{start, cue};
  SeamTrace trace = traceSeam(evidence, start);
  for (int round = 0; round < kRounds; ++round) {
    const TraceFit fit = fitToTrace(trace, estimate.pose, start.projection.disc);
    estimate.pose = fit.pose;
    estimate.misfitMm2 = fit.misfitMm2;
    estimate.deviationDeg = fit.deviationDeg;
    trace = traceSeam(evidence, estimate.pose);
  }
  const auto clearCount =
      std::ranges::count_if(seamPoints(estimate.pose), [&](const SeamPoint& point) {
        return estimate.pose.projection.facing(point.normal) >= kClearFacing;
      });
  for (const SeamSection& section : trace) {
    if (section.facing < kClearFacing) continue;
    estimate.support +=
        1 / (1 + square(square(section.offsetMm / kOnSeamMm))) / static_cast<float>(clearCount);
  }
  return estimate;
}

PoseEstimate findPoseByCue(const BallImage& image, const ColorImage& plainFelt, SeamCue cue) {
  constexpr std::size_t kClimbers = 32;
  constexpr std::size_t kFinalists = 6;
  constexpr float kDistinctDeg = 10;
  constexpr float kScorePerMisfit = 0.4F;
  constexpr float kRivalMargin = 0.25F;  // A rival is at most this far below the best score.
  const Plane evidence = seamEvidence(image, plainFelt, cue);
  const EvidenceScore score(image, evidence);
  std::vector<ScoredPose> poses =
      bestDistinct(randomPoses(score, projectionOf(image.outline, Settings().distanceRadii)),
                   kClimbers, kDistinctDeg);
  forEachIndex(poses.size(), [&](std::size_t i) { climb(score, poses[i]); });
  poses = bestDistinct(poses, kFinalists, kDistinctDeg);
  std::vector<PoseEstimate> estimates;
  for (ScoredPose& finalist : poses) {
    const PoseEstimate& estimate = estimates.emplace_back(refine(evidence, cue, finalist.pose));
    // A good pose explains much of the evidence, has putty all along its seam, and follows it
    // closely.
    finalist = {estimate.pose, estimate.support * score.withPrior(estimate.pose) -
                                   kScorePerMisfit * estimate.misfitMm2};
  }
  const auto best = std::ranges::max_element(poses, {}, &ScoredPose::score);
  PoseEstimate estimate = estimates[best - poses.begin()];
  estimate.hasRival = std::ranges::any_of(poses, [&](const ScoredPose& other) {
    return other.score > best->score - kRivalMargin &&
           degreesBetween(other.pose.rotation, best->pose.rotation) > kDistinctDeg;
  });
  return estimate;
}

}  // namespace

PoseEstimate findPose(const BallImage& image) {
  constexpr float kFeltWindowMm = 8;
  constexpr float kGoodSupport = 0.7F;
  // Shadows and dirt also make felt lighter and darker, so those cues must win by this factor.
  constexpr float kMargin = 1.1F;
  const ColorImage plainFelt = plainFeltOf(image, image.discMask(0.98F), kFeltWindowMm);
  PoseEstimate best = findPoseByCue(image, plainFelt, SeamCue::paler);
  for (const SeamCue cue : {SeamCue::lighter, SeamCue::darker}) {
    if (best.support >= kGoodSupport) break;
    const PoseEstimate other = findPoseByCue(image, plainFelt, cue);
    if (other.support > kMargin * best.support) best = other;
  }
  return best;
}

}  // namespace feltbake::fit
