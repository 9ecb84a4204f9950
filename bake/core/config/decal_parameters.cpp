// The table of a decal's keys. A row is {key, field, help, minimum, maximum}. choice() makes the
// row for an enum.
#include "config/parameters.hpp"

namespace feltbake {

// clang-format off
std::vector<Parameter> parametersOf(Decal& d) {
  return {
      {"image", &d.image, "The image to print; a decal needs either this or `text`"},
      {"text", &d.text, "The text to print; each line is centred"},
      {"font", &d.font, "A TrueType or OpenType file for the text; DejaVu Sans Bold if empty"},
      {"weight", &d.weight, "A variable font's weight, such as 300 for light or 700 for bold; 0 is Regular", 0, 1000},
      {"letterSpacing", &d.letterSpacing, "Space added between the text's letters, in ems; joined scripts stay joined", -0.2, 2},
      {"arcDeg", &d.arcDeg, "The angle of the arc that the text follows; positive raises the middle, and negative lowers it", -360, 360},
      {"color", &d.color, "Prints the whole decal in this colour; text is black by default"},
      {"keyColor", &d.keyColor, "Makes this colour of the image transparent, such as a white background"},
      {"keyTolerance", &d.keyTolerance, "How far from `keyColor` a colour may be and still become transparent, as a fraction of each sRGB channel's range", 0, 1},
      {"trim", &d.trim, "Crops the image's empty margins, so that `widthMm` measures the visible print"},
      choice("panel", d.panel, "The panel to print on; `front` faces +Z. A swatch ignores this key"),
      {"xMm", &d.xMm, "Offset to the right of the panel's centre, along the surface", -1000, 1000},
      {"yMm", &d.yMm, "Offset above the panel's centre, along the surface", -1000, 1000},
      {"widthMm", &d.widthMm, "Width of the print; if `heightMm` is set, the maximum width", 0.5, 2000},
      {.key = "heightMm", .value = &d.heightMm, .help = "Height of the text's capitals, or of the image; 0 scales the decal to `widthMm`", .low = 0.5, .high = 2000, .mayBeZero = true},
      {"angleDeg", &d.angleDeg, "Rotation, anticlockwise as seen from outside", -360, 360},
      {"opacity", &d.opacity, "Strength of the ink", 0, 1},
      choice("blend", d.blend, "`cover` hides the felt's colour; `dye` multiplies it, so that white prints nothing"),
  };
}
// clang-format on

std::vector<ImagePath*> imagesOf(Config& config) {
  std::vector<ImagePath*> images = {&config.felt.colorImage, &config.felt.densityImage,
                                    &config.nap.heightImage, &config.mesh.flowImage};
  for (Decal& decal : config.decals) images.insert(images.end(), {&decal.image, &decal.font});
  return images;
}

}  // namespace feltbake
