// The measurements that compare a twin with its photograph. Each is made in the same way on both,
// so that its bias cancels out.
#pragma once

#include "fit/find_pose.hpp"
#include "fit/light.hpp"

namespace feltbake::fit {

struct SeamMeasures {
  SeamTrace trace;
  float widthMm = 0;
  float widthSpread = 0;  ///< The typical deviation from that width, as a fraction of it.
};

SeamMeasures measureSeam(const BallImage& image, const SeamPose& pose, SeamCue cue);

/// The loose fibres outside the outline. Each coverage runs from 0 to 1.
struct FuzzMeasures {
  float nearCoverage = 0;  ///< The coverage within about a millimetre of the edge.
  float farCoverage = 0;   ///< The coverage by single fibres in the next three.
  Array3f background;      ///< The typical colour around the ball.
};

FuzzMeasures measureFuzz(const BallImage& image);

/// Measures the felt, at places that are chosen once from the photograph.
class FeltMeasures {
 public:
  /// `feltMask` selects the pixels that are plain felt in both the photograph and the twin.
  FeltMeasures(const BallImage& photograph, const Projection& projection, const Plane& feltMask,
               const Plane& inkCoverage);

  /// Returns the mean colours of a grid of small patches of felt.
  [[nodiscard]] std::vector<ColorSample> feltColors(const ColorImage& image) const;
  /// Returns the mean ΔE between those patches in two images.
  [[nodiscard]] float colorError(const ColorImage& a, const ColorImage& b) const;
  /// Returns the colourfulness of the felt near the outline, relative to that further in.
  [[nodiscard]] float rimChroma(const ColorImage& image) const;

  /// Returns the logarithms of the statistics of the felt's texture. The first are its contrast in
  /// octaves from 0.1 mm up, in the brighter and the darker half of the ball. Others measure its
  /// specks, its fuzz and its print. Each statistic is divided by the difference that counts as a
  /// good match.
  [[nodiscard]] VectorXf texture(const BallImage& image) const;

 private:
  Projection projection_;
  float pxPerMm_;
  Plane feltMask_;
  std::array<Plane, 2> halves_;  ///< The masks of the brighter and the darker half of the felt.
  Plane rimMask_;                ///< The felt near the outline, where a wide aperture blurs it.
  Plane inkMask_;                ///< The cores of the print's strokes.
  std::vector<Eigen::Vector2i> patches_;  ///< The top left corner of each patch.
  int patchSide_;
};

/// Returns the putty's colour at each of the photograph's cross-sections `wanted`. `trace` says
/// where the putty lies in `image`.
std::vector<ColorSample> puttyColors(const ColorImage& image, const SeamPose& pose,
                                     const SeamTrace& trace, const SeamTrace& wanted);

}  // namespace feltbake::fit
