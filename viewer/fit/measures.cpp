#include "fit/measures.hpp"

#include <numeric>

#include "base/threads.hpp"

namespace feltbake::fit {
namespace {

/// Nearer to the outline than this view cosine, the felt hides too much of the putty.
constexpr float kMinPuttyFacing = 0.45F;

constexpr float kLogFloor = 0.01F;  ///< This damps the noise in the logarithm of a dark pixel.
constexpr float kMinContrast = 1e-4F;

bool isClearSection(const SeamSection& section) {
  constexpr float kMaxOffsetMm = 1.5F;
  return section.facing > kMinPuttyFacing && std::abs(section.offsetMm) < kMaxOffsetMm;
}

/// Returns the mean of the middle three fifths of `values`, or 0 if there are none.
float trimmedMean(std::vector<float> values) {
  std::ranges::sort(values);
  const auto cut = std::ssize(values) / 5;
  return std::accumulate(values.begin() + cut, values.end() - cut, 0.0F) /
         static_cast<float>(std::max<std::ptrdiff_t>(std::ssize(values) - 2 * cut, 1));
}

}  // namespace

SeamMeasures measureSeam(const BallImage& image, const SeamPose& pose, SeamCue cue) {
  constexpr float kSeamHalfWidthMm = 3;
  constexpr float kFeltWindowMm = 5;
  const Plane feltMask = image.discMask(0.98F) * (1 - seamMask(image, pose, {}, kSeamHalfWidthMm));
  SeamMeasures seam;
  seam.trace =
      traceSeam(seamEvidence(image, plainFeltOf(image, feltMask, kFeltWindowMm), cue), pose);
  std::vector<float> widthsMm;
  for (const SeamSection& section : seam.trace) {
    if (isClearSection(section)) widthsMm.push_back(section.widthMm);
  }
  if (widthsMm.empty()) return seam;
  seam.widthMm = trimmedMean(widthsMm);
  // Foreshortening and shadows change the width slowly, so its spread is judged between neighbours.
  constexpr std::size_t kSectionsApart = 4;
  std::vector<float> changes;
  for (std::size_t i = kSectionsApart; i < widthsMm.size(); ++i)
    changes.push_back(std::abs(widthsMm[i] - widthsMm[i - kSectionsApart]) / seam.widthMm);
  seam.widthSpread = trimmedMean(changes);
  return seam;
}

std::vector<ColorSample> puttyColors(const ColorImage& image, const SeamPose& pose,
                                     const SeamTrace& trace, const SeamTrace& wanted) {
  constexpr float kPatchRadiusMm = 0.45F;
  const float radiusPx = kPatchRadiusMm * pose.projection.disc.radius / kBallRadiusMm;
  std::vector<ColorSample> samples;
  for (const SeamSection& section : wanted) {
    if (!isClearSection(section)) continue;
    const auto own = std::ranges::find_if(trace, [&](const SeamSection& other) {
      return other.point.parameter == section.point.parameter && isClearSection(other);
    });
    const Vector2f centre =
        own == trace.end() ? pose.projection.pixelOf(section.point.normal) : own->pixel;
    std::vector<Array3f> colors;
    for (int y = -2; y <= 2; ++y) {
      for (int x = -2; x <= 2; ++x)
        colors.push_back(sampleAt(image, centre + Vector2f(x, y) * (radiusPx / 2)));
    }
    samples.push_back({section.point.normal, medianColor(colors), /*isPutty=*/true});
  }
  return samples;
}

FuzzMeasures measureFuzz(const BallImage& image) {
  constexpr int kSectors = 60;
  constexpr int kRaysPerSector = 24;
  // Each sector's profile has a sample every 0.1 mm, from 2 mm inside the outline to 7 mm outside.
  constexpr float kStepMm = 0.1F;
  constexpr int kInside = 20;
  constexpr int kSamples = 90;
  // These are the two rings, in samples beyond the edge.
  constexpr std::array<int, 2> kNearRing = {4, 13};
  constexpr std::array<int, 2> kFarRing = {13, 40};
  constexpr float kMinEdgeContrast = 0.15F;
  std::vector<float> nearCoverages;
  std::vector<float> farCoverages;
  std::vector<Array3f> backgrounds;
  for (int sector = 0; sector < kSectors; ++sector) {
    std::vector<Eigen::Array3Xf> rays;
    Eigen::Array3Xf profile = Eigen::Array3Xf::Zero(3, kSamples);
    for (int ray = 0; ray < kRaysPerSector; ++ray) {
      const Vector2f outward =
          directionAt(sector * kRaysPerSector + ray, kSectors * kRaysPerSector) * image.pxPerMm();
      Eigen::Array3Xf& colors = rays.emplace_back(3, kSamples);
      for (int i = 0; i < kSamples; ++i) {
        const float radiusMm = kBallRadiusMm + kStepMm * static_cast<float>(i - kInside);
        colors.col(i) = sampleAt(image.color, image.outline.centre + outward * radiusMm);
      }
      profile += colors / kRaysPerSector;
    }
    const Array3f background = profile.rightCols(15).rowwise().mean();
    backgrounds.push_back(background);
    const Vector3f toFelt = profile.leftCols(10).rowwise().mean() - background;
    if (toFelt.norm() < kMinEdgeContrast) continue;
    const VectorXf coverage =
        (profile.colwise() - background).matrix().transpose() * toFelt / toFelt.squaredNorm();
    // The ball is not perfectly round, so heights are measured from each sector's own edge.
    int edge = kInside / 2;
    while (edge < 2 * kInside && coverage[edge] > 0.5F) ++edge;
    nearCoverages.push_back(
        coverage.segment(edge + kNearRing[0], kNearRing[1] - kNearRing[0]).mean());
    // Single fibres raise the mean above the median, whereas a blurred edge or a gradient in the
    // background raises both.
    float excess = 0;
    for (int i = edge + kFarRing[0]; i < edge + kFarRing[1]; ++i) {
      std::vector<float> values;
      for (const Eigen::Array3Xf& colors : rays)
        values.push_back((colors.col(i) - background).matrix().dot(toFelt) / toFelt.squaredNorm());
      excess += coverage[i] - median(values);
    }
    farCoverages.push_back(excess / (kFarRing[1] - kFarRing[0]));
  }
  return {std::max(trimmedMean(nearCoverages), 0.0F), std::max(trimmedMean(farCoverages), 0.0F),
          medianColor(backgrounds)};
}

FeltMeasures::FeltMeasures(const BallImage& photograph, const Projection& projection,
                           const Plane& feltMask, const Plane& inkCoverage)
    : projection_(projection), pxPerMm_(photograph.pxPerMm()), feltMask_(feltMask) {
  constexpr float kPatchMm = 2.5F;
  constexpr float kTextureRadii = 0.82F;  // Further out, the texture is too foreshortened.
  constexpr float kShadingBlurMm = 2;
  patchSide_ = static_cast<int>(std::lround(kPatchMm * pxPerMm_));
  for (int y = 0; y + patchSide_ <= feltMask.cols(); y += patchSide_) {
    for (int x = 0; x + patchSide_ <= feltMask.rows(); x += patchSide_) {
      const Vector2f centre = Vector2f(x, y).array() + static_cast<float>(patchSide_) / 2;
      if (feltMask.block(x, y, patchSide_, patchSide_).mean() > 0.4F && projection.normalAt(centre))
        patches_.emplace_back(x, y);
    }
  }
  const Plane inner = feltMask * photograph.discMask(kTextureRadii);
  const Plane shading = blurred(luminanceOf(photograph.color), kShadingBlurMm * pxPerMm_);
  const Plane isBright = (shading > median(valuesWhere(shading, inner))).cast<float>();
  halves_ = {inner * isBright, inner * (1 - isBright)};
  rimMask_ = feltMask * (photograph.discMask(0.96F) - photograph.discMask(0.88F));
  inkMask_ = (blurred(inkCoverage, 0.3F * pxPerMm_) > 0.85F).cast<float>();
}

std::vector<ColorSample> FeltMeasures::feltColors(const ColorImage& image) const {
  std::vector<ColorSample> samples;
  for (const Eigen::Vector2i& corner : patches_) {
    const auto patchOf = [&](const Plane& plane) {
      return plane.block(corner.x(), corner.y(), patchSide_, patchSide_);
    };
    Array3f sum;
    for (int c = 0; c < 3; ++c) sum[c] = (patchOf(image[c]) * patchOf(feltMask_)).sum();
    const Vector2f centre = corner.cast<float>().array() + static_cast<float>(patchSide_) / 2;
    samples.push_back(
        {*projection_.normalAt(centre), sum / patchOf(feltMask_).sum(), /*isPutty=*/false});
  }
  return samples;
}

float FeltMeasures::colorError(const ColorImage& a, const ColorImage& b) const {
  const std::vector<ColorSample> first = feltColors(a);
  const std::vector<ColorSample> second = feltColors(b);
  float sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i)
    sum += (labOf(first[i].color) - labOf(second[i].color)).matrix().norm();
  return sum / static_cast<float>(first.size());
}

float FeltMeasures::rimChroma(const ColorImage& image) const {
  constexpr float kRimFacing = 0.45F;
  std::array<std::vector<float>, 2> chromas;  // The inner patches, and then those on the rim.
  for (const ColorSample& sample : feltColors(image)) {
    chromas[projection_.facing(sample.normal) < kRimFacing ? 1 : 0].push_back(
        labOf(sample.color).tail<2>().matrix().norm());
  }
  // The added ΔE of 1 gives grey felt a ratio of 1.
  return (trimmedMean(chromas[1]) + 1) / (trimmedMean(chromas[0]) + 1);
}

VectorXf FeltMeasures::texture(const BallImage& image) const {
  // The bands lie between these blurs. The first blur stands for the photograph's own pixels.
  constexpr std::array<float, 6> kSigmasMm = {0.03F, 0.11F, 0.21F, 0.42F, 0.84F, 1.67F};
  // These are the tolerances of the logarithms. Shading disturbs the widest band most.
  constexpr std::array<float, 5> kBandTolerances = {0.1F, 0.1F, 0.1F, 0.1F, 0.22F};
  constexpr float kRimTolerance = 0.2F;
  constexpr float kFibreTolerance = 0.06F;
  constexpr float kSpeckTolerance = 0.08F;
  constexpr float kFuzzTolerance = 0.09F;
  constexpr float kFaintFuzz = 0.02F;
  constexpr float kInkTolerance = 0.025F;
  const Plane logLuminance = (luminanceOf(image.color) + kLogFloor).log();
  std::array<Plane, kSigmasMm.size()> blurs;
  forEachIndex(blurs.size(),
               [&](std::size_t i) { blurs[i] = blurred(logLuminance, kSigmasMm[i] * pxPerMm_); });
  std::vector<float> statistics;
  for (std::size_t band = 0; band < kBandTolerances.size(); ++band) {
    const Plane contrast = (blurs[band] - blurs[band + 1]).abs();
    for (const Plane& half : halves_)
      statistics.push_back(std::log(median(valuesWhere(contrast, half)) + kMinContrast) /
                           kBandTolerances[band]);
  }
  const Plane fine = (blurs[0] - blurs[2]).abs();
  statistics.push_back(std::log(median(valuesWhere(fine, rimMask_)) + kMinContrast) /
                       kRimTolerance);
  // These compare the extreme details with ordinary ones. Loose fibres make the brightest stand
  // out, and specks of dirt make the darkest.
  const auto extremeOf = [&](const Plane& half, float fraction, float tolerance) {
    const std::vector<float> detail = valuesWhere(blurs[1] - blurs[4], half);
    const float ordinary = quantile(detail, 0.85F) - quantile(detail, 0.15F);
    return std::log((std::abs(quantile(detail, fraction)) + kMinContrast) /
                    (ordinary + kMinContrast)) /
           tolerance;
  };
  statistics.push_back(extremeOf(halves_[1], 0.99F, kFibreTolerance));
  statistics.push_back(extremeOf(halves_[0], 0.004F, kSpeckTolerance));
  statistics.push_back(std::log(measureFuzz(image).nearCoverage + kFaintFuzz) / kFuzzTolerance);
  // Wear rubs the print off, and raises clean fibres over it.
  const Plane aboveInk = blurs[3].exp() - kLogFloor;
  const float feltLevel = std::exp(median(valuesWhere(blurs[4], halves_[0])));
  statistics.push_back(quantile(valuesWhere(aboveInk, inkMask_), 0.8F) / feltLevel / kInkTolerance);
  return Eigen::Map<VectorXf>(statistics.data(), std::ssize(statistics));
}

}  // namespace feltbake::fit
