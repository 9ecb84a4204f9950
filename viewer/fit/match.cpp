// A key that has a measure of its own, such as the seam's width, is corrected after each render by
// the difference in that measure. The keys of the felt's texture affect the same statistics, so
// they are solved together, by the Gauss-Newton method with derivatives from extra renders.
#include "fit/match.hpp"

#include "fit/measures.hpp"

namespace feltbake::fit {
namespace {

/// The values that the texture's statistics decide, in the order of kTextureRanges.
enum TextureValue {
  kGrain,
  kGrainMm,
  kMottle,
  kShadow,
  kHighlight,
  kLoftPerCm2,
  kFuzz,
  kDirt,
  kAperture,
  kTextureValues
};

/// The solver's unknown for a value is log(value + offset).
struct TextureRange {
  float min, max;
  float offset;
  float deviation;  ///< How far the unknown is likely to be from its default.
};

constexpr std::array<TextureRange, kTextureValues> kTextureRanges = {{
    {0, 3, 0.3F, 0.6F},      // kGrain
    {0.6F, 2.5F, 0, 0.4F},   // kGrainMm
    {0, 3, 0.5F, 0.25F},     // kMottle
    {0.15F, 4, 0, 0.9F},     // kShadow
    {0.05F, 0.6F, 0, 0.5F},  // kHighlight
    {20, 400, 60, 0.5F},     // kLoftPerCm2
    {0.4F, 1.6F, 0, 0.35F},  // kFuzz
    {0.1F, 4, 0.2F, 0.8F},   // kDirt
    {0, 7, 3, 0.6F},         // kAperture
}};

VectorXf textureUnknownsOf(const Twin& twin) {
  const Config& config = twin.config;
  const std::array<double, kTextureValues> values = {config.felt.grain,
                                                     config.felt.grainMm,
                                                     config.felt.mottle,
                                                     config.nap.shadow,
                                                     config.felt.highlight,
                                                     config.loft.perCm2,
                                                     config.strays.scale + config.wear.amount,
                                                     config.wear.dirt,
                                                     twin.apertureMm};
  VectorXf unknowns(values.size());
  for (int i = 0; i < kTextureValues; ++i)
    unknowns[i] = std::log(static_cast<float>(values[i]) + kTextureRanges[i].offset);
  return unknowns;
}

Twin withTextureUnknowns(Twin twin, const VectorXf& unknowns) {
  const auto value = [&](TextureValue i) -> double {
    const TextureRange& range = kTextureRanges[i];
    return std::clamp(std::exp(unknowns[i]) - range.offset, range.min, range.max);
  };
  const Config defaults;
  Config& config = twin.config;
  config.felt.grain = value(kGrain);
  config.felt.grainMm = value(kGrainMm);
  config.felt.mottle = value(kMottle);
  config.nap.shadow = value(kShadow);
  config.felt.highlight = value(kHighlight);
  config.loft.perCm2 = value(kLoftPerCm2);
  // Wear and long strays both raise the fuzz, and one picture cannot tell them apart. Less fuzz
  // than the default therefore shortens the strays, and more is taken to be wear.
  config.strays.scale = std::min(value(kFuzz), defaults.strays.scale);
  config.wear.amount = value(kFuzz) - config.strays.scale;
  // A dirty ball has also caught more grit.
  config.wear.dirt = value(kDirt);
  config.loft.lint = std::min(defaults.loft.lint * value(kDirt) / defaults.wear.dirt, 4.0);
  twin.apertureMm = value(kAperture);
  return twin;
}

/// Returns the distance from the middle of the putty beyond which a pixel is surely felt.
float clearOfSeamMm(const SeamMeasures& seam) {
  constexpr float kClearanceMm = 1.2F;
  return seam.widthMm / 2 + kClearanceMm;
}

/// The photograph's measures, which the twin must match.
struct Target {
  Target(const BallImage& photograph, const PoseEstimate& estimate)
      : seam(measureSeam(photograph, estimate.pose, estimate.cue)),
        outsideSeam(photograph.discMask(0.965F) *
                    (1 - seamMask(photograph, estimate.pose, seam.trace, clearOfSeamMm(seam)))),
        ink(findInk(photograph, outsideSeam)),
        felt(photograph, estimate.pose.projection, feltMaskOf(photograph, estimate.pose),
             ink.coverage),
        fuzz(measureFuzz(photograph)),
        rimChroma(felt.rimChroma(photograph.color)),
        texture(felt.texture(photograph)) {}

  /// Returns the colours of the felt and the putty in `image`, whose putty lies along `trace`.
  [[nodiscard]] std::vector<ColorSample> colorsIn(const ColorImage& image, const SeamPose& pose,
                                                  const SeamTrace& trace) const {
    std::vector<ColorSample> samples = felt.feltColors(image);
    std::ranges::copy(puttyColors(image, pose, trace, seam.trace), std::back_inserter(samples));
    return samples;
  }

  SeamMeasures seam;
  Plane outsideSeam;
  InkImage ink;
  FeltMeasures felt;
  FuzzMeasures fuzz;
  float rimChroma;
  VectorXf texture;

 private:
  /// Returns the mask of the pixels that are far from the ink and from both images' seams.
  [[nodiscard]] Plane feltMaskOf(const BallImage& photograph, const SeamPose& pose) const {
    constexpr float kInkBlurMm = 0.7F;
    const Plane nearInk = blurred(ink.coverage, kInkBlurMm * photograph.pxPerMm());
    return outsideSeam * (1 - seamMask(photograph, pose, {}, clearOfSeamMm(seam))) *
           (nearInk < 0.03F).cast<float>();
  }
};

/// Scales `value` most of the way by the ratio of a measure in the photograph to that in the twin.
/// `noise` is the level below which the measure means nothing.
double scaledToMatch(double value, float wanted, float found, float noise) {
  constexpr float kGain = 0.7F;  // A full correction would overshoot when the measure is noisy.
  return value * std::pow(std::clamp((wanted + noise) / (found + noise), 0.5F, 2.0F), kGain);
}

/// Corrects the keys that have a measure of their own.
void correctSimpleKeys(Config& config, const Target& target, const BallImage& image,
                       const SeamMeasures& seam) {
  constexpr double kMaxWidthBiasMm = 1;
  constexpr double kPalenessPerChroma = 2;
  constexpr double kMaxRimPaleness = 0.7;  // A paler rim looks like a white halo.
  constexpr std::array<double, 2> kWanderRange = {0.02, 0.15};
  constexpr std::array<double, 2> kFlyawayRange = {10, 250};
  constexpr float kWidthSpreadNoise = 0.02F;
  constexpr float kCoverageNoise = 0.001F;
  const double measuredMm = target.seam.widthMm;
  if (seam.widthMm > 0 && measuredMm > 0) {
    config.seam.widthMm =
        std::clamp(config.seam.widthMm + measuredMm - seam.widthMm,
                   std::max(measuredMm - kMaxWidthBiasMm, 0.5), measuredMm + kMaxWidthBiasMm);
    config.seam.wander = std::clamp(scaledToMatch(config.seam.wander, target.seam.widthSpread,
                                                  seam.widthSpread, kWidthSpreadNoise),
                                    kWanderRange[0], kWanderRange[1]);
  }
  config.felt.rimPaleness =
      std::clamp(config.felt.rimPaleness +
                     kPalenessPerChroma * (target.felt.rimChroma(image.color) - target.rimChroma),
                 0.0, kMaxRimPaleness);
  const FuzzMeasures fuzz = measureFuzz(image);
  StraysConfig& strays = config.strays;
  strays.flyaways = static_cast<int>(std::clamp(
      scaledToMatch(strays.flyaways, target.fuzz.farCoverage, fuzz.farCoverage, kCoverageNoise),
      kFlyawayRange[0], kFlyawayRange[1]));
}

/// Returns the derivatives of the texture's statistics, by one render for each unknown.
MatrixXf textureJacobian(const Twin& twin, const VectorXf& statistics,
                         const std::function<VectorXf(const Twin&)>& statisticsOf) {
  constexpr float kStep = 0.5F;  // A large step rises above the noise of reshuffled fibres.
  const VectorXf unknowns = textureUnknownsOf(twin);
  MatrixXf jacobian(statistics.size(), unknowns.size());
  for (Eigen::Index i = 0; i < unknowns.size(); ++i) {
    const Twin changed =
        withTextureUnknowns(twin, unknowns + kStep * VectorXf::Unit(unknowns.size(), i));
    jacobian.col(i) =
        (statisticsOf(changed) - statistics) / (textureUnknownsOf(changed)[i] - unknowns[i]);
  }
  return jacobian;
}

/// Returns the twin after one Gauss-Newton step. `error` is its statistics minus the photograph's.
Twin withTextureStep(const Twin& twin, const VectorXf& defaults, const MatrixXf& jacobian,
                     const VectorXf& error) {
  constexpr float kMaxStep = 0.6F;
  constexpr float kOutlier = 2;
  constexpr int kIterations = 20;
  const VectorXf current = textureUnknownsOf(twin);
  VectorXf deviations = current;
  LeastSquaresProblem problem{{}, current, current};
  for (Eigen::Index i = 0; const TextureRange& range : kTextureRanges) {
    problem.min[i] = std::max(current[i] - kMaxStep, std::log(range.min + range.offset));
    problem.max[i] = std::min(current[i] + kMaxStep, std::log(range.max + range.offset));
    deviations[i++] = range.deviation;
  }
  problem.residuals = [&](const VectorXf& unknowns) {
    VectorXf residuals(error.size() + unknowns.size());
    residuals << (error + jacobian * (unknowns - current)).unaryExpr([](float value) {
      return value * robustWeight(value, kOutlier);
    }),
        (unknowns - defaults).cwiseQuotient(deviations);
    return residuals;
  };
  return withTextureUnknowns(twin, solve(problem, current, kIterations).unknowns);
}

/// Returns a twin that has the measured pose, seam and print, and otherwise the defaults.
Twin firstTwin(const Target& target, const SeamPose& pose, float photographScale) {
  // These two effects work on single pixels. If the crop was shrunk more than this, they would be
  // much coarser in it than at the photograph's size.
  constexpr float kMinScaleForPixelEffects = 0.8F;
  Twin twin;
  twin.pose = pose;
  twin.pose.rotation = withInkInFront(target.ink, pose.projection, pose.rotation);
  twin.config.seam.amplitudeRad = pose.shape.amplitudeRad;
  twin.config.seam.twistRad = pose.shape.twistRad;
  if (target.seam.widthMm > 0) twin.config.seam.widthMm = target.seam.widthMm;
  twin.apertureMm = apertureMmOf({});
  twin.background = roundedSrgb(target.fuzz.background);
  twin.light.ground = false;
  twin.without = {"glare"};  // The photograph's own glare is already part of the fitted light.
  if (photographScale < kMinScaleForPixelEffects)
    twin.without.insert(twin.without.end(), {"grain", "sharpen"});
  return twin;
}

}  // namespace

Names fittedKeys() {
  return {"seam.amplitudeRad", "seam.twistRad", "seam.widthMm", "seam.wander",  "seam.color",
          "felt.color",        "felt.mottle",   "felt.grain",   "felt.grainMm", "felt.highlight",
          "felt.rimPaleness",  "nap.shadow",    "loft.perCm2",  "loft.lint",    "strays.flyaways",
          "strays.scale",      "wear.amount",   "wear.dirt"};
}

Match matchPhotograph(const BallImage& photograph, float photographScale,
                      const PoseEstimate& estimate, const std::function<void(double)>& onProgress) {
  // The light settles in the first round. The texture is then fitted, and the last round corrects
  // only the light and the colours.
  constexpr int kFirstTextureRound = 1;
  constexpr int kRounds = 6;
  const SeamPose& pose = estimate.pose;
  const Target target(photograph, estimate);
  Twin twin = firstTwin(target, pose, photographScale);
  LightFit light(target.colorsIn(photograph.color, pose, target.seam.trace), pose.projection);
  light.applyTo(twin);
  twin.print = liftPrint(target.ink, pose.projection, twin.pose.rotation,
                         Array3f(linearFromSrgb(twin.config.felt.color).data()));

  TwinRenderer renderer(photograph);
  int renders = 0;
  const auto draw = [&](const Twin& version) {
    onProgress(renders++ / static_cast<double>(kRounds + kTextureRanges.size() + 1));
    return renderer.draw(version);
  };
  const VectorXf defaults = textureUnknownsOf(twin);
  MatrixXf jacobian;
  for (int round = 0; round < kRounds; ++round) {
    const TwinImage image = draw(twin);
    if (round >= kFirstTextureRound && round < kRounds - 1) {
      const VectorXf statistics = target.felt.texture(image.displayed);
      if (round == kFirstTextureRound) {
        jacobian = textureJacobian(twin, statistics, [&](const Twin& changed) {
          return target.felt.texture(draw(changed).displayed);
        });
      }
      twin = withTextureStep(twin, defaults, jacobian, statistics - target.texture);
    }
    const SeamMeasures seam = measureSeam(image.displayed, pose, estimate.cue);
    if (round < kRounds - 1) correctSimpleKeys(twin.config, target, image.displayed, seam);
    light.correct(target.colorsIn(image.radiance, pose, seam.trace));
    light.applyTo(twin);
  }
  BallImage image = draw(twin).displayed;
  const float colorError = target.felt.colorError(photograph.color, image.color);
  return {std::move(twin), std::move(image), colorError};
}

}  // namespace feltbake::fit
