// The settings that determine a bake. The defaults are the `tennis` preset. parameters.cpp gives
// the range and meaning of each key. A strength with no unit, such as `ridge` or `lumps`, is a
// factor on a fixed amount. docs/fit.md says which defaults were fitted to photographs.
#pragma once

#include <string>
#include <vector>

#include "base/color.hpp"
#include "config/decal.hpp"
#include "config/mesh_config.hpp"
#include "outputs/catalog.hpp"

namespace feltbake {

/// Converts channels that run from 0 to 255.
constexpr SrgbColor rgb8(int red, int green, int blue) {
  return {red / 255.0, green / 255.0, blue / 255.0};
}

/// The shape of a ball's seam. "Hypar" is short for hyperbolic paraboloid.
enum class SeamPath : std::uint8_t { sinusoid, hypar };
inline Names namesOf(SeamPath) {
  return {"sinusoid", "hypar"};
}

/// `putty` fills the seam with rubber, and `sewn` leaves a puckered crease in the felt.
enum class SeamStyle : std::uint8_t { putty, sewn };
inline Names namesOf(SeamStyle) {
  return {"putty", "sewn"};
}

/// `felt` has tangled fibres that lie flat, and `cones` is an upright pile.
enum class NapStyle : std::uint8_t { felt, cones };
inline Names namesOf(NapStyle) {
  return {"felt", "cones"};
}

struct SeamConfig {
  SeamStyle style = SeamStyle::putty;
  SeamPath curve = SeamPath::sinusoid;
  double amplitudeRad = 0.777;  ///< The angle from +Z to the nearest point of a sinusoid seam.
  double twistRad = 0.209;      ///< How much the panels widen at their ends.
  double hyparK = 2.8;          ///< The k in the saddle z = k x y.
  double widthMm = 3.5;
  double heightMm = -0.45;  ///< Relative to the felt; negative makes a groove.
  double shoulderMm = 3.5;  ///< The width of the slope into the groove.
  double wander = 0.08;     ///< The relative variation of the putty's width.
  double raggedMm = 0.08;   ///< The roughness of the putty's edges.
  double ridge = 1;         ///< The height of the line that the mould leaves on the putty.
  double pores = 1;         ///< The depth of the small holes in the putty.
  double grime = 1;         ///< The dirt in the putty's hollows, even when it is new.
  double followMm = 1.5;    ///< The distance within which fibres follow the seam.
  SrgbColor color = rgb8(225, 214, 194);
  double roughness = 0.58;  ///< The putty's perceptual roughness.
};

struct FeltConfig {
  SrgbColor color = rgb8(221, 233, 62);
  std::optional<SrgbColor> backColor;  ///< The colour of a ball's -Z panel, if it differs.
  double roughness = 0.75;             ///< The Oren-Nayar roughness.
  double mottle = 1.75;                ///< The unevenness of colour and density.
  double lumps = 1;                    ///< The unevenness of height.
  double grain = 0.8;                  ///< The steepness of the small bumps that cover the felt.
  double grainMm = 1.3;                ///< The spacing of those bumps.
  double lay = 0.35;              ///< How strongly fibres follow the lay direction, from 0 to 1.
  double depthTint = 1;           ///< How much colour deepens below the top fibres.
  double fluorescence = 0.7;      ///< How much blue light the dye turns green.
  double highlight = 0.22;        ///< The strength of the fibres' glints.
  double highlightExponent = 40;  ///< The sharpness of the glints (Kajiya-Kay).
  double rimPaleness = 0.5;       ///< How far colour pales at the silhouette.
  double sheen = 0.3;             ///< The strength of the glow at grazing angles.
  double sheenRoughness = 0.55;   ///< The spread of that glow (the Charlie model).
  ImagePath colorImage;           ///< Replaces `color` where it is opaque.
  ImagePath densityImage;         ///< Scales the fibres' density; black is bare.
};

/// The settings for pile (NapStyle::cones), whose strands taper like cones.
struct ConesConfig {
  double perCm2 = 900;         ///< The number of strands per square centimetre.
  double widthMm = 0.22;       ///< A strand's thickness at its root.
  double lengthSpread = 0.35;  ///< The largest fraction by which a strand is shortened.
  double leanDeg = 20;         ///< The strands' mean angle from upright.
};

struct NapConfig {
  NapStyle style = NapStyle::felt;
  int resolution = 512;   ///< The width of the nap tile, in texels.
  int layers = 6;         ///< The number of horizontal slices that store the tile.
  double tileMm = 25.6;   ///< The side of the nap's repeating tile.
  double heightMm = 0.9;  ///< The nap's thickness; for pile, the longest strand's length.
  int strands = 8000;     ///< The number of fibres in the tile.
  double strandLengthMm = 7;
  double strandWidthMm = 0.028;
  double curlRadiusMm = 1.6;  ///< The typical radius of a strand's bends.
  double shadow = 0.75;       ///< How dark the gaps between the strands are.
  double droop = 0.25;        ///< How far a model's pile sags, as a fraction of its length.
  ConesConfig cones;
  ImagePath heightImage;  ///< Scales the nap's height; black is shorn.
};

struct LoftConfig {
  double perCm2 = 200;     ///< The number of fibres per square centimetre.
  double heightMm = 0.22;  ///< The fibres' mean height above the felt.
  double lengthMm = 5;     ///< A fibre's typical length.
  double cling = 1;        ///< How strongly fibres gather into clumps.
  double lint = 1;         ///< The amount of lint, grit and specks.
};

struct StraysConfig {
  int fuzz = 5700;      ///< The number of short fibres that soften the outline.
  int loops = 300;      ///< The number of fibres that arch back into the felt.
  int flyaways = 110;   ///< The number of long, kinked fibres.
  int crossing = 700;   ///< The number of fibres that cross the seam.
  double scale = 0.85;  ///< A factor on the strays' length, height and curls.
};

struct WearConfig {
  double amount = 0;                         ///< 0 is new, 0.5 is fluffed, and 1 is worn bald.
  double dirt = 0.5;                         ///< How much dirt builds up with wear.
  double dust = 0;                           ///< The amount of powder, such as clay, from 0 to 1.
  SrgbColor dirtColor = rgb8(122, 116, 96);  ///< The colour of both dirt and dust.
};

struct Config {
  std::uint32_t seed = 1;
  int resolution = 2048;  ///< The default width of the maps, in texels.
  Mapping mapping = Mapping::equirect;
  double ballRadiusMm = 33.4;
  double tileSizeMm = 102.4;  ///< The side of a swatch (the `tile` mapping), not of the nap tile.
  /// The mesh.file key. It is resolved like an image path, and then copied to mesh.file.
  ImagePath meshFile;
  MeshConfig mesh;
  SeamConfig seam;
  FeltConfig felt;
  NapConfig nap;
  LoftConfig loft;
  StraysConfig strays;
  WearConfig wear;
  double wetAmount = 0;                            ///< 0 is dry, and 1 is soaked.
  std::array<int, kSurfaceMaps> mapResolutions{};  ///< Indexed by MapId; 0 selects the default.
  std::vector<Decal> decals;
};

/// Returns the format and size of map `id` in a bake of `config`.
TextureShape shapeOf(const Config& config, MapId id);

}  // namespace feltbake
