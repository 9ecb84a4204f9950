// The table of config keys. A row is {key, field, help, minimum, maximum}. choice() makes the row
// for an enum.
#include "config/parameters.hpp"

#include "base/limits.hpp"

namespace feltbake {
namespace {

/// Returns a parameter that is the width of a map in texels.
Parameter widthParameter(std::string key, int& value, std::string help, int maxWidth,
                         bool mayBeZero = false) {
  // The fields after the help are the minimum, the maximum, no choices, and isTextureWidth.
  return {std::move(key), &value,   std::move(help), 4, static_cast<double>(maxWidth), {},
          true,           mayBeZero};
}

}  // namespace

// clang-format off
std::vector<Parameter> parametersOf(Config& c) {
  std::vector<Parameter> table = {
      {"seed", &c.seed, "Seed for all random choices", 0, 4294967295.0},
      widthParameter("resolution", c.resolution, "Width of the maps, in texels", limits::kMapWidth),
      choice("mapping", c.mapping, "How the maps cover the ball; `tile` is a flat, repeating swatch with no seam, and `mesh` is your own model"),
      {"ball.radiusMm", &c.ballRadiusMm, "Radius of the felt's surface", 10, 200},
      {"tile.sizeMm", &c.tileSizeMm, "Side of the swatch, for the `tile` mapping", 5, 2000},

      {"mesh.file", &c.meshFile, "The model, for the `mesh` mapping: glTF, GLB, OBJ, FBX, STL, PLY or Collada"},
      {"mesh.sizeMm", &c.mesh.sizeMm, "Longest side of the model's bounding box; 0 uses the file's units", 0, 10000},
      choice("mesh.up", c.mesh.up, "Which of the file's axes points up"),
      {"mesh.turnDeg", &c.mesh.turnDeg, "Rotates the model about the vertical axis, anticlockwise from above", -360, 360},
      {"mesh.keepUvs", &c.mesh.keepUvs, "Whether the maps use the model's own UVs when those are usable; otherwise they use a new atlas"},
      {"mesh.smoothDeg", &c.mesh.smoothDeg, "Faces that meet at a smaller angle than this are shaded smoothly", 0, 180},
      choice("mesh.dye", c.mesh.dye, "Which of the model's colours dye the felt: `painted` uses textures and vertex colours, and `all` also uses plain materials"),
      {"mesh.bare", &c.mesh.bare, "Materials, parts or nodes that get no felt and keep their own appearance; a node includes its descendants"},
      {"mesh.seams.materials", &c.mesh.seams.materials, "Whether seams run between the model's materials"},
      {"mesh.seams.uvs", &c.mesh.seams.uvs, "Whether seams run along the borders of the model's UV charts"},
      {"mesh.seams.creaseDeg", &c.mesh.seams.creaseDeg, "Seams run along creases sharper than this; 0 for none", 0, 180},
      {"mesh.comb", &c.mesh.comb, "The direction in which the nap is combed", -1000, 1000},
      {"mesh.flowImage", &c.mesh.flowImage, "A flow map in the maps' UVs, which replaces `mesh.comb`: red points right, green points up, and mid grey is zero"},
      {"mesh.occlusion", &c.mesh.occlusion, "Strength of the model's ambient occlusion", 0, 1},

      choice("seam.style", c.seam.style, "`putty` fills the seam, as on a ball; `sewn` leaves a puckered crease in the felt"),
      choice("seam.curve", c.seam.curve, "The curve that a ball's seam follows"),
      {"seam.amplitudeRad", &c.seam.amplitudeRad, "For `sinusoid`: the angle from +Z to the nearest point of the seam", 0, 1.5708},
      {"seam.twistRad", &c.seam.twistRad, "For `sinusoid`: how much the panels widen at their ends", -1.5, 1.5},
      {"seam.hyparK", &c.seam.hyparK, "For `hypar` (a hyperbolic paraboloid): k in z = k·x·y", 0, 100},
      {"seam.widthMm", &c.seam.widthMm, "Width of the putty", 0.1, 20},
      {"seam.heightMm", &c.seam.heightMm, "Height of the seam relative to the felt: negative makes a groove, and positive makes a raised bead", -3, 3},
      {"seam.shoulderMm", &c.seam.shoulderMm, "How far beyond the putty the felt slopes into a groove", 0.5, 20},
      {"seam.wander", &c.seam.wander, "How much the putty's width varies, as a fraction of that width", 0, 0.5},
      {"seam.raggedMm", &c.seam.raggedMm, "Roughness of the putty's edges", 0, 0.5},
      {"seam.ridge", &c.seam.ridge, "Height of the ridge where the mould's parting line crosses the putty", 0, 3},
      {"seam.pores", &c.seam.pores, "How deep the putty's pores are", 0, 3},
      {"seam.grime", &c.seam.grime, "How much dirt lies in the putty's hollows; wear adds more", 0, 4},
      {"seam.followMm", &c.seam.followMm, "Distance from the putty within which fibres turn to follow the seam", 0.1, 30},
      {"seam.color", &c.seam.color, "Colour of the putty"},
      {"seam.roughness", &c.seam.roughness, "Perceptual roughness of the putty", 0.05, 1},

      {"felt.color", &c.felt.color, "Colour of the felt"},
      {"felt.backColor", &c.felt.backColor, "Colour of a ball's back panel, which faces -Z; null uses `felt.color`"},
      {"felt.roughness", &c.felt.roughness, "Oren-Nayar roughness of the felt", 0, 1},
      {"felt.mottle", &c.felt.mottle, "Unevenness of colour and density", 0, 4},
      {"felt.lumps", &c.felt.lumps, "Unevenness of height", 0, 4},
      {"felt.grain", &c.felt.grain, "Steepness of the small bumps that cover the felt, which show most in grazing light", 0, 4},
      {"felt.grainMm", &c.felt.grainMm, "Spacing of those bumps", 0.4, 4},
      {"felt.lay", &c.felt.lay, "How strongly fibres line up in patches", 0, 1},
      {"felt.depthTint", &c.felt.depthTint, "How much colour deepens below the top fibres", 0, 2},
      {"felt.fluorescence", &c.felt.fluorescence, "How much blue light the dye turns green, as optic yellow does", 0, 1},
      {"felt.highlight", &c.felt.highlight, "Strength of the fibres' glints", 0, 1},
      {"felt.highlightExponent", &c.felt.highlightExponent, "Sharpness of the glints (Kajiya-Kay)", 4, 400},
      {"felt.rimPaleness", &c.felt.rimPaleness, "How far colour pales at the outline, where light crosses fewer fibres", 0, 1},
      {"felt.sheen", &c.felt.sheen, "Strength of the sheen at grazing angles", 0, 1},
      {"felt.sheenRoughness", &c.felt.sheenRoughness, "Spread of the sheen (Charlie)", 0.4, 1},
      {"felt.colorImage", &c.felt.colorImage, "An image that colours the felt; `felt.color` shows where it is transparent"},
      {"felt.densityImage", &c.felt.densityImage, "An image that scales the fibres' density: black is bare, white is unchanged"},

      choice("nap.style", c.nap.style, "`felt` is a tangled mat; `cones` is a pile of upright, tapered strands"),
      widthParameter("nap.resolution", c.nap.resolution, "Width of the nap tile, in texels", limits::kNapWidth),
      {"nap.layers", &c.nap.layers, "Number of layers in the nap tile", 2, limits::kNapLayers},
      {"nap.tileMm", &c.nap.tileMm, "Side of the nap tile; a swatch rounds it so that a whole number of tiles fits", 4, 100},
      {"nap.heightMm", &c.nap.heightMm, "Thickness of the nap; for `cones`, the length of the longest strand", 0.1, 10},
      {"nap.strands", &c.nap.strands, "For `felt`: the number of strands in the tile", 0, 100000},
      {"nap.strandLengthMm", &c.nap.strandLengthMm, "For `felt`: the mean length of a strand", 0.5, 20},
      {"nap.strandWidthMm", &c.nap.strandWidthMm, "For `felt`: the thickness of a strand; the loft and strays use it too", 0.005, 0.2},
      {"nap.curlRadiusMm", &c.nap.curlRadiusMm, "For `felt`: the typical radius of a strand's bends", 0.3, 50},
      {"nap.shadow", &c.nap.shadow, "How dark the gaps between the strands are, which sets the felt's finest contrast", 0.1, 4},
      {"nap.droop", &c.nap.droop, "For `cones` on a model: how far the strands bend under their weight, as a fraction of their length", 0, 1},
      {"nap.cones.perCm2", &c.nap.cones.perCm2, "For `cones`: the number of strands per square centimetre", 1, 5000},
      {"nap.cones.widthMm", &c.nap.cones.widthMm, "For `cones`: the thickness of a strand at its root", 0.02, 2},
      {"nap.cones.lengthSpread", &c.nap.cones.lengthSpread, "For `cones`: how much shorter the shortest strand is, as a fraction of the longest", 0, 0.9},
      {"nap.cones.leanDeg", &c.nap.cones.leanDeg, "For `cones`: the mean angle of the strands from upright", 0, 70},
      {"nap.heightImage", &c.nap.heightImage, "An image that scales the nap's height: black is shorn, white is unchanged"},

      {"loft.perCm2", &c.loft.perCm2, "Number of loose fibres above the nap per square centimetre; wear adds more", 0, 400},
      {"loft.heightMm", &c.loft.heightMm, "Mean height of the loose fibres above the felt; wisps and tufts stand higher", 0.02, 3},
      {"loft.lengthMm", &c.loft.lengthMm, "Typical length of a loose fibre", 1, 15},
      {"loft.cling", &c.loft.cling, "How strongly the loose fibres gather into webs and tufts", 0, 3},
      {"loft.lint", &c.loft.lint, "How much lint and grit is caught in the loose fibres, and how many specks the felt has; wear adds more", 0, 4},

      {"strays.fuzz", &c.strays.fuzz, "Number of short fibres that soften the outline", 0, 200000},
      {"strays.loops", &c.strays.loops, "Number of fibres that arch out of the felt, or lie loose on it", 0, 50000},
      {"strays.flyaways", &c.strays.flyaways, "Number of long, kinked fibres that stand clear of the felt", 0, 5000},
      {"strays.crossing", &c.strays.crossing, "Number of fibres that cross the seam", 0, 20000},
      {"strays.scale", &c.strays.scale, "Scales the strays' length, height and curls", 0.1, 4},

      {"wear.amount", &c.wear.amount, "How worn the felt is: 0 is new, 0.5 is fluffed, and 1 is worn bald", 0, 1},
      {"wear.dirt", &c.wear.dirt, "How much dirt builds up with wear", 0, 4},
      {"wear.dust", &c.wear.dust, "Amount of dust, such as clay, which is independent of wear", 0, 1},
      {"wear.dirtColor", &c.wear.dirtColor, "Colour of the dirt and the dust"},
      {"wet.amount", &c.wetAmount, "How wet the felt is: 0 is dry, and 1 is soaked", 0, 1},
  };
  // Each map has a key for its width, except the nap tile, which uses nap.resolution.
  for (int id = 0; id < kSurfaceMaps; ++id) {
    table.push_back(widthParameter(fmt::format("maps.{}.resolution", mapCatalog()[id].name), c.mapResolutions[id],
                          "Width of this map; 0 derives it from `resolution`", limits::kMapWidth, /*mayBeZero=*/true));
  }
  return table;
}

// clang-format on

}  // namespace feltbake
