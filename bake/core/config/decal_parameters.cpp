#include "config/parameters.hpp"

namespace feltbake {

// clang-format off
std::vector<Parameter> parametersOf(Decal& d) {
  return {
      {"image", &d.image, "The picture to print; a decal needs this or `text`"},
      {"text", &d.text, "Lettering to print; its lines are centred"},
      {"font", &d.font, "A TrueType or OpenType file for the text; DejaVu Sans Bold if empty"},
      {"weight", &d.weight, "A variable font's weight, such as 300 for light or 700 for bold; 0 is Regular", 0, 1000},
      {"letterSpacing", &d.letterSpacing, "Space added between the text's letters, in ems; joined scripts stay joined", -0.2, 2},
      {"arcDeg", &d.arcDeg, "The angle that the text bends through: positive arches, and negative smiles", -360, 360},
      {"color", &d.color, "Prints all of it in this one ink; text is black without it"},
      {"keyColor", &d.keyColor, "Makes this colour of the picture clear, such as a white background"},
      {"keyTolerance", &d.keyTolerance, "How far from `keyColor` a colour may be and still be cleared, as a share of each sRGB channel's range", 0, 1},
      {"trim", &d.trim, "Cuts off the picture's empty margins, so that `widthMm` measures what prints"},
      choice("panel", d.panel, "`front` holds +Z; a swatch ignores it"),
      {"xMm", &d.xMm, "Rightward from the panel's centre, along the surface", -1000, 1000},
      {"yMm", &d.yMm, "Upward from the panel's centre, along the surface", -1000, 1000},
      {"widthMm", &d.widthMm, "Width of the print; with `heightMm`, the most that it may take", 0.5, 2000},
      {.key = "heightMm", .value = &d.heightMm, .help = "Height of the text's capitals, or of the picture; 0 fills `widthMm`", .low = 0.5, .high = 2000, .mayBeZero = true},
      {"angleDeg", &d.angleDeg, "Turn, anticlockwise as seen from outside", -360, 360},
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
