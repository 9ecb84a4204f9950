#include "config/parameters.hpp"

#include "base/limits.hpp"

namespace feltbake {
namespace {

Parameter width(std::string key, int& value, std::string help, int most, bool mayBeZero = false) {
  return {std::move(key), &value,   std::move(help), 4, static_cast<double>(most), {},
          true,           mayBeZero};
}

}  // namespace

// clang-format off
std::vector<Parameter> parametersOf(Config& c) {
  std::vector<Parameter> table = {
      {"seed", &c.seed, "Decides all randomness", 0, 4294967295.0},
      width("resolution", c.resolution, "Width of the maps, in texels", limits::kMapWidth),
      choice("mapping", c.mapping, "How the maps cover the ball; `tile` is a flat, repeating swatch with no seam, and `mesh` is your own model"),
      {"ball.radiusMm", &c.ballRadiusMm, "Radius of the felt's surface", 10, 200},
      {"tile.sizeMm", &c.tileSizeMm, "Side of the swatch, for the `tile` mapping", 5, 2000},

      {"mesh.file", &c.meshFile, "The model, for the `mesh` mapping: glTF, GLB, OBJ, FBX, STL, PLY or Collada"},
      {"mesh.sizeMm", &c.mesh.sizeMm, "The longest side of its box; 0 follows the file's units", 0, 10000},
      choice("mesh.up", c.mesh.up, "Which of the file's axes points up"),
      {"mesh.turnDeg", &c.mesh.turnDeg, "Turns it about the vertical, anticlockwise from above", -360, 360},
      {"mesh.keepUvs", &c.mesh.keepUvs, "Whether the maps go on its own UVs, if those are sound; otherwise on a new atlas"},
      {"mesh.smoothDeg", &c.mesh.smoothDeg, "Faces that meet at less than this are shaded as one curve", 0, 180},
      choice("mesh.dye", c.mesh.dye, "Which of its colours dye the felt: `painted` is textures and vertex colours, and `all` plain materials too"),
      {"mesh.bare", &c.mesh.bare, "Materials, parts or nodes that get no felt, and keep their look; a node covers all under it"},
      {"mesh.seams.materials", &c.mesh.seams.materials, "Whether seams run between its materials"},
      {"mesh.seams.uvs", &c.mesh.seams.uvs, "Whether seams run along the borders of its UV charts"},
      {"mesh.seams.creaseDeg", &c.mesh.seams.creaseDeg, "Seams run along creases sharper than this; 0 for none", 0, 180},
      {"mesh.comb", &c.mesh.comb, "The direction in which the nap is combed", -1000, 1000},
      {"mesh.flowImage", &c.mesh.flowImage, "Combs it instead, on the maps' UVs: red is rightward and green upward, about mid grey"},
      {"mesh.occlusion", &c.mesh.occlusion, "How much its own hollows darken it", 0, 1},

      choice("seam.style", c.seam.style, "Filled with putty, as on a ball; or sewn, which leaves a puckered crease in the felt"),
      choice("seam.curve", c.seam.curve, "The seam's path"),
      {"seam.amplitudeRad", &c.seam.amplitudeRad, "Sinusoid: angle from +Z to the seam where it is nearest", 0, 1.5708},
      {"seam.twistRad", &c.seam.twistRad, "Sinusoid: how much the panels' ends swell", -1.5, 1.5},
      {"seam.hyparK", &c.seam.hyparK, "Hypar: k in z = k·x·y", 0, 100},
      {"seam.widthMm", &c.seam.widthMm, "Width of the putty", 0.1, 20},
      {"seam.heightMm", &c.seam.heightMm, "Against the felt's surface: below 0 a groove, above it a bead", -3, 3},
      {"seam.shoulderMm", &c.seam.shoulderMm, "How far beyond the putty the felt slopes into a groove", 0.5, 20},
      {"seam.wander", &c.seam.wander, "How much the putty's width varies, as a share of it", 0, 0.5},
      {"seam.raggedMm", &c.seam.raggedMm, "Roughness of the putty's edges", 0, 0.5},
      {"seam.ridge", &c.seam.ridge, "Height of the ridge where the mould's parting line crosses the putty", 0, 3},
      {"seam.pores", &c.seam.pores, "How deep the putty's pores are", 0, 3},
      {"seam.grime", &c.seam.grime, "How much dirt lies in the putty's hollows; wear adds more", 0, 4},
      {"seam.followMm", &c.seam.followMm, "Distance from the putty within which fibres turn to follow it", 0.1, 30},
      {"seam.color", &c.seam.color, "Colour of the putty"},
      {"seam.roughness", &c.seam.roughness, "Perceptual roughness of the putty", 0.05, 1},

      {"felt.color", &c.felt.color, "Colour of the felt"},
      {"felt.backColor", &c.felt.backColor, "Colour of a ball's panel that holds -Z; null follows `felt.color`"},
      {"felt.roughness", &c.felt.roughness, "Oren-Nayar roughness of the felt", 0, 1},
      {"felt.mottle", &c.felt.mottle, "Unevenness of colour and density", 0, 4},
      {"felt.lumps", &c.felt.lumps, "Unevenness of height", 0, 4},
      {"felt.lay", &c.felt.lay, "How strongly fibres line up in patches", 0, 1},
      {"felt.depthTint", &c.felt.depthTint, "How much colour deepens below the top fibres", 0, 2},
      {"felt.fluorescence", &c.felt.fluorescence, "How much blue light the dye turns green, as optic yellow does", 0, 1},
      {"felt.highlight", &c.felt.highlight, "Strength of the fibres' glints", 0, 1},
      {"felt.highlightExponent", &c.felt.highlightExponent, "Sharpness of the glints (Kajiya-Kay)", 4, 400},
      {"felt.rimPaleness", &c.felt.rimPaleness, "How far colour pales at the outline, where light crosses fewer fibres", 0, 1},
      {"felt.sheen", &c.felt.sheen, "Strength of the sheen at grazing angles", 0, 1},
      {"felt.sheenRoughness", &c.felt.sheenRoughness, "Spread of the sheen (Charlie)", 0.4, 1},
      {"felt.colorImage", &c.felt.colorImage, "Colours the felt; `felt.color` shows where it is transparent"},
      {"felt.densityImage", &c.felt.densityImage, "Scales the fibres' density: black is bare, white is unchanged"},

      choice("nap.style", c.nap.style, "A tangled mat, or upright tapered strands"),
      width("nap.resolution", c.nap.resolution, "Width of the nap tile, in texels", limits::kNapWidth),
      {"nap.layers", &c.nap.layers, "Layers in the nap tile", 2, limits::kNapLayers},
      {"nap.tileMm", &c.nap.tileMm, "Side of the nap tile; a swatch rounds it to fit a whole number of times", 4, 100},
      {"nap.heightMm", &c.nap.heightMm, "Thickness of the nap; for cones, the length of the longest", 0.1, 10},
      {"nap.strands", &c.nap.strands, "Felt: strands in the tile", 0, 100000},
      {"nap.strandLengthMm", &c.nap.strandLengthMm, "Felt: mean length of a strand", 0.5, 20},
      {"nap.strandWidthMm", &c.nap.strandWidthMm, "Felt: thickness of a strand, strays included", 0.005, 0.2},
      {"nap.curlRadiusMm", &c.nap.curlRadiusMm, "Felt: typical radius of a strand's bends", 0.3, 50},
      {"nap.droop", &c.nap.droop, "Cones on a model: how far their weight bends them, as a share of their length", 0, 1},
      {"nap.cones.perCm2", &c.nap.cones.perCm2, "Cones: strands on a square centimetre", 1, 5000},
      {"nap.cones.widthMm", &c.nap.cones.widthMm, "Cones: thickness at the root", 0.02, 2},
      {"nap.cones.lengthSpread", &c.nap.cones.lengthSpread, "Cones: how much shorter the shortest is, as a share", 0, 0.9},
      {"nap.cones.leanDeg", &c.nap.cones.leanDeg, "Cones: mean lean from upright", 0, 70},
      {"nap.heightImage", &c.nap.heightImage, "Scales the nap's height: black is shorn, white is unchanged"},

      {"loft.perCm2", &c.loft.perCm2, "Loose fibres over the nap, on a square centimetre; wear adds more", 0, 400},
      {"loft.heightMm", &c.loft.heightMm, "Their mean height over the felt; wisps and tufts stand higher", 0.02, 3},
      {"loft.lengthMm", &c.loft.lengthMm, "Their typical length", 1, 15},
      {"loft.cling", &c.loft.cling, "How strongly they gather in webs and tufts", 0, 3},
      {"loft.lint", &c.loft.lint, "How much lint and grit is caught in them, and how many specks the felt has; wear adds more", 0, 4},

      {"strays.fuzz", &c.strays.fuzz, "Short fibres that soften the outline", 0, 200000},
      {"strays.loops", &c.strays.loops, "Fibres that arch out of the felt, or lie loose on it", 0, 50000},
      {"strays.flyaways", &c.strays.flyaways, "Long kinked fibres that stand clear", 0, 5000},
      {"strays.crossing", &c.strays.crossing, "Fibres that reach over the seam", 0, 20000},
      {"strays.scale", &c.strays.scale, "Scales the strays' length, height and curls", 0.1, 4},

      {"wear.amount", &c.wear.amount, "From new (0), through fluffed (0.5), to dead and bald (1)", 0, 1},
      {"wear.dirt", &c.wear.dirt, "How much dirt the wear brings", 0, 4},
      {"wear.dust", &c.wear.dust, "Powder, such as clay, on a ball of any wear", 0, 1},
      {"wear.dirtColor", &c.wear.dirtColor, "Colour of the dirt and the dust"},
      {"wet.amount", &c.wetAmount, "From dry (0) to soaked (1)", 0, 1},
  };
  for (int id = 0; id < kSurfaceMaps; ++id) {
    table.push_back(width(fmt::format("maps.{}.resolution", mapCatalog()[id].name), c.mapResolutions[id],
                          "Width of this map; 0 follows `resolution`", limits::kMapWidth, true));
  }
  return table;
}

// clang-format on

}  // namespace feltbake
