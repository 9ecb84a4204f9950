// The settings that determine a bake. The defaults are the `tennis` preset. parameters.cpp gives
// the range and meaning of each key. A strength with no unit, such as `ridge` or `lumps`, is a
// factor on the usual amount.
#pragma once

#include <string>
#include <vector>

#include "base/color.hpp"
#include "config/decal.hpp"
#include "config/mesh_config.hpp"
#include "outputs/catalog.hpp"

namespace feltbake {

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
  double widthMm = 3.2;
  double heightMm = -0.45;  ///< Relative to the felt; negative makes a groove.
  double shoulderMm = 3.5;  ///< The width of the slope into the groove.
  double wander = 0.11;     ///< The relative variation of the putty's width.
  double raggedMm = 0.06;   ///< The roughness of the putty's edges.
  double ridge = 1;
  double pores = 1;
  double grime = 1;
  double followMm = 4;  ///< The distance within which fibres follow the seam.
  SrgbColor color = rgb8(232, 222, 200);
  double roughness = 0.58;
};

struct FeltConfig {
  SrgbColor color = rgb8(221, 233, 62);
  std::optional<SrgbColor> backColor;
  double roughness = 0.75;
  double mottle = 1;  ///< The unevenness of colour and density.
  double lumps = 1;
  double lay = 0.35;     ///< How strongly fibres follow the lay direction, from 0 to 1.
  double depthTint = 1;  ///< How much colour deepens below the top fibres.
  double fluorescence = 0.55;
  double highlight = 0.22;  ///< The strength of the fibres' glints.
  double highlightExponent = 40;
  double rimPaleness = 0.5;  ///< How far colour pales at the silhouette.
  double sheen = 0.3;
  double sheenRoughness = 0.55;
  ImagePath colorImage;
  ImagePath densityImage;
};

struct ConesConfig {
  double perCm2 = 900;
  double widthMm = 0.22;
  double lengthSpread = 0.35;  ///< The largest fraction by which a strand is shortened.
  double leanDeg = 20;
};

struct NapConfig {
  NapStyle style = NapStyle::felt;
  int resolution = 512;
  int layers = 6;
  double tileMm = 25.6;  ///< The side of the nap's repeating tile.
  double heightMm = 0.9;
  int strands = 16000;  ///< The number of fibres in the tile.
  double strandLengthMm = 7;
  double strandWidthMm = 0.024;
  double curlRadiusMm = 1.15;
  double droop = 0.25;
  ConesConfig cones;
  ImagePath heightImage;
};

struct LoftConfig {
  double perCm2 = 190;
  double heightMm = 0.27;
  double lengthMm = 5;
  double cling = 1;  ///< How strongly fibres gather into clumps.
  double lint = 1;
};

struct StraysConfig {
  int fuzz = 5700;  ///< The number of short fibres that soften the outline.
  int loops = 600;
  int flyaways = 110;  ///< The number of long, kinked fibres.
  int crossing = 700;  ///< The number of fibres that cross the seam.
  double scale = 1;    ///< A factor on the strays' length, height and curls.
};

struct WearConfig {
  double amount = 0;
  double dirt = 0.5;
  double dust = 0;
  SrgbColor dirtColor = rgb8(122, 116, 96);
};

struct Config {
  std::uint32_t seed = 1;
  int resolution = 2048;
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
  double wetAmount = 0;
  std::array<int, kSurfaceMaps> mapResolutions{};  ///< Indexed by MapId; 0 selects the default.
  std::vector<Decal> decals;
};

/// Returns the format and size of map `id` in a bake of `config`.
TextureShape shapeOf(const Config& config, MapId id);

}  // namespace feltbake
