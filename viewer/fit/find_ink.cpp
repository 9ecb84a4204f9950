// Separates ink from felt. Ink is a patch whose colour is far from that of the felt around it.
// Shadows and specks of dirt are not ink.
#include "fit/print.hpp"

#include <utility>

namespace feltbake::fit {
namespace {

/// The indices of the pixels of one connected patch.
using Patch = std::vector<Eigen::Index>;

/// Returns the 4-connected patches of `mask`, which must be 0 along its border.
std::vector<Patch> patchesOf(Plane mask) {
  std::vector<Patch> patches;
  for (Eigen::Index seed = 0; seed < mask.size(); ++seed) {
    if (std::exchange(mask(seed), 0) == 0) continue;
    Patch& patch = patches.emplace_back(1, seed);
    for (std::size_t next = 0; next < patch.size(); ++next) {
      for (const Eigen::Index step :
           {Eigen::Index{1}, Eigen::Index{-1}, mask.rows(), -mask.rows()}) {
        if (std::exchange(mask(patch[next] + step), 0) != 0) patch.push_back(patch[next] + step);
      }
    }
  }
  return patches;
}

/// How each pixel differs from plain felt. Both measures use the square roots of the colours.
struct FeltDifference {
  Plane distance;  ///< The distance between the colours, relative to the felt's. Black gives 1.
  Plane hueShift;  ///< The distance between the normalised colours. A shadow gives nearly 0.
};

FeltDifference differenceFromFelt(const ColorImage& image, const ColorImage& plainFelt) {
  constexpr float kDarkFloor = 0.0004F;  // This damps the noise of dark pixels.
  constexpr float kSameHue = 0.15F;
  FeltDifference difference{image[0], image[0]};
  for (Eigen::Index i = 0; i < image[0].size(); ++i) {
    const auto rootOf = [&](const ColorImage& colors) -> Vector3f {
      return (Array3f(colors[0](i), colors[1](i), colors[2](i)) + kDarkFloor).sqrt();
    };
    const Vector3f pixel = rootOf(image);
    const Vector3f felt = rootOf(plainFelt);
    difference.distance(i) = (pixel - felt).norm() / felt.norm();
    difference.hueShift(i) = (pixel.normalized() - felt.normalized()).norm();
    // Amid dense lettering the estimate of the felt may be too dark, and real felt is not ink.
    if (pixel.norm() > felt.norm() && difference.hueShift(i) < kSameHue) difference.distance(i) = 0;
  }
  return difference;
}

/// Returns the median gradient of `distance`, per pixel, along the edge of a patch that was found
/// with this `threshold`.
float edgeSlope(const Patch& patch, const Plane& distance, float threshold) {
  const Eigen::Index row = distance.rows();
  std::vector<float> slopes;
  for (const Eigen::Index i : patch) {
    const Eigen::Vector4f around(distance(i - 1), distance(i + 1), distance(i - row),
                                 distance(i + row));
    if (around.minCoeff() <= threshold)
      slopes.push_back(std::hypot(around[1] - around[0], around[3] - around[2]) / 2);
  }
  return median(slopes);
}

/// Returns the ink's coverage. The thresholds were tuned on photographs.
Plane coverageOf(const FeltDifference& difference, const Plane& searchMask, float pxPerMm) {
  constexpr float kMinDistance = 0.27F;  // A patch is made of pixels that are this far from felt.
  constexpr float kMinInkDistance = 0.39F;  // The core of a patch of ink is at least this far.
  constexpr float kMinHueShift = 0.1F;
  // Ink has a sharp edge, where the distance changes by this much per millimetre. Shading does not.
  constexpr float kMinEdgeSlopePerMm = 0.22F;
  // Thin strokes are faint and tinted by the felt, but their edges are at least this sharp.
  constexpr float kSharpEdgeSlopePerMm = 0.55F;
  constexpr float kMinMarkMm2 = 0.4F;
  // A print has at least one patch as large as a letter. Smaller ones count only near such a patch.
  constexpr float kMinLetterMm2 = 3.5F;
  constexpr float kNearLetterMm = 4;
  constexpr float kNearLetterCoverage = 0.003F;
  // Mud is much fainter than the print on the same ball. A second ink may be fainter too, but it
  // has a different hue.
  constexpr float kMinRelativeDistance = 0.75F;
  constexpr float kSecondInkHueShift = 0.22F;
  // A print has at least one letter that is beyond one of these two limits.
  constexpr float kSureDistance = 0.6F;
  constexpr float kSureHueShift = 0.19F;
  struct Mark {
    Patch pixels;
    float distance, hueShift;
    bool isLetter, isSharp;
  };
  std::vector<Mark> marks;
  float maxDistance = 0;
  for (Patch& patch : patchesOf((difference.distance > kMinDistance).cast<float>() * searchMask)) {
    const float areaMm2 = static_cast<float>(patch.size()) / square(pxPerMm);
    const auto coreOf = [&](const Plane& plane) {
      std::vector<float> values;
      for (const Eigen::Index i : patch) values.push_back(plane(i));
      return quantile(values, 0.75F);
    };
    const float distance = coreOf(difference.distance);
    const float hueShift = coreOf(difference.hueShift);
    const float slopePerMm = edgeSlope(patch, difference.distance, kMinDistance) * pxPerMm;
    const bool isSharp = slopePerMm >= kSharpEdgeSlopePerMm;
    if (areaMm2 < kMinMarkMm2 || distance < kMinInkDistance || slopePerMm < kMinEdgeSlopePerMm ||
        (hueShift < kMinHueShift && !isSharp))
      continue;
    marks.push_back({std::move(patch), distance, hueShift, areaMm2 >= kMinLetterMm2, isSharp});
    if (marks.back().isLetter) maxDistance = std::max(maxDistance, distance);
  }
  const auto isSurelyInk = [&](const Mark& mark) {
    return mark.isLetter && (mark.distance > kSureDistance || mark.hueShift > kSureHueShift);
  };
  if (std::ranges::none_of(marks, isSurelyInk)) marks.clear();
  Plane coverage = Plane::Zero(searchMask.rows(), searchMask.cols());
  Plane letters = coverage;
  for (const Mark& mark : marks) {
    if (!mark.isSharp && mark.distance < kMinRelativeDistance * maxDistance &&
        mark.hueShift < kSecondInkHueShift)
      continue;
    for (const Eigen::Index i : mark.pixels) {
      // Half coverage is at a little under half of the ink's distance.
      coverage(i) = difference.distance(i) > 0.48F * mark.distance ? 1 : 0;
      letters(i) = mark.isLetter ? 1 : 0;
    }
  }
  return coverage * (blurred(letters, kNearLetterMm * pxPerMm) > kNearLetterCoverage).cast<float>();
}

/// Returns the image's luminance with its dark marks filled in, by a morphological closing. Unlike
/// a quantile, the closing keeps a gradient exactly, even at the outline.
Plane closedLuminance(const BallImage& image) {
  constexpr float kCellMm = 0.7F;
  constexpr Eigen::Index kReach =
      11;  // Marks that are up to twice this many cells wide are filled.
  const auto cells =
      static_cast<Eigen::Index>(static_cast<float>(image.side()) / image.pxPerMm() / kCellMm);
  const auto dilated = [&](Plane plane) {
    for (int axis = 0; axis < 2; ++axis) {
      const Plane source = plane.transpose();
      for (Eigen::Index y = 0; y < cells; ++y) {
        const Eigen::Index first = std::max<Eigen::Index>(y - kReach, 0);
        plane.col(y) =
            source.middleCols(first, std::min(y + kReach + 1, cells) - first).rowwise().maxCoeff();
      }
    }
    return plane;
  };
  const Plane grid = resized(luminanceOf(image.color), cells, cells) *
                     resized(image.discMask(0.99F), cells, cells);
  return resized(-dilated(-dilated(grid)), image.side(), image.side());
}

}  // namespace

InkImage findInk(const BallImage& image, const Plane& searchMask) {
  constexpr float kBlurMm = 0.17F;  // This hides the single fibres that cross the ink.
  constexpr float kClearanceMm = 0.5F;
  constexpr float kDarkFloor = 0.001F;
  const ColorImage smooth = eachChannel(
      image.color, [&](const Plane& plane) { return blurred(plane, kBlurMm * image.pxPerMm()); });
  const Plane closed = closedLuminance(image);
  InkImage ink;
  Plane feltMask = searchMask;
  // The first window is wider than a solid logo, and favours its brighter pixels, because dense
  // lettering may cover half of it. Later ones leave out the ink, and so can follow the shading.
  for (const auto& [windowMm, fraction] : {std::pair(12.0F, 0.7F), {6.0F, 0.6F}, {4.0F, 0.5F}}) {
    ColorImage plainFelt = plainFeltOf(image, feltMask, windowMm, fraction);
    // Where the ball turns into shadow, that estimate is too bright, so the closing limits it.
    const Plane limit = (closed / (luminanceOf(plainFelt) + 1e-6F)).min(1);
    for (Plane& channel : plainFelt) channel *= limit;
    ink.coverage = coverageOf(differenceFromFelt(smooth, plainFelt), searchMask, image.pxPerMm());
    const Plane feltLuminance = luminanceOf(plainFelt) + kDarkFloor;
    ink.relativeColor =
        eachChannel(smooth, [&](const Plane& plane) -> Plane { return plane / feltLuminance; });
    feltMask =
        searchMask * (blurred(ink.coverage, kClearanceMm * image.pxPerMm()) < 0.1F).cast<float>();
  }
  return ink;
}

}  // namespace feltbake::fit
