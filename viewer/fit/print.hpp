// Lifts the print off a photographed ball, into a flat decal with a few plain inks.
#pragma once

#include "fit/ball_image.hpp"

namespace feltbake::fit {

/// The ink that was found in an image.
struct InkImage {
  Plane coverage;  ///< From 0 on felt to 1 on ink.
  /// The colour of each pixel, divided by the luminance that plain felt would have there.
  ColorImage relativeColor;
};

/// Finds the ink among the pixels that `searchMask` selects, which must leave out the seam.
InkImage findInk(const BallImage& image, const Plane& searchMask);

struct Print {
  FloatImage image;  ///< Linear colours with straight alpha, upright as in the photograph.
  Decal decal;       ///< The position, size and angle at which the image is printed.
};

/// Returns the equivalent pose, allowing for the seam's symmetry, in which the ink is on the front
/// panel. A ball without ink gets the pose whose front panel faces the camera.
Eigen::Quaternionf withInkInFront(const InkImage& ink, const Projection& projection,
                                  const Eigen::Quaternionf& rotation);

/// Flattens the ink. The inks are measured against the felt, so `feltAlbedo` gives their
/// albedos their scale. Returns nothing if there is no ink.
std::optional<Print> liftPrint(const InkImage& ink, const Projection& projection,
                               const Eigen::Quaternionf& rotation, const Array3f& feltAlbedo);

}  // namespace feltbake::fit
