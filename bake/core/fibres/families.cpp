// The table of fibre families. Each kind of fibre is one row, and needs no other code. family.hpp
// explains the columns. A random range is {low, high, mean of an added exponential tail}.
// Photographs show a kink about every millimetre, and the other numbers were
// tuned by eye against those photographs.
//
// The less obvious columns are these. `tone` is relative brightness. `droop` is how much the climb
// levels out. `patchiness` is the standard deviation of the log of the density. `perFluff` is the
// relative gain in count at full fluff, and `perWater` is the fraction lost when soaked.
// `followsVigour` is the exponent on the vigour. `missesInk` is the fraction that a print leaves
// without ink. In a bunch, `coherence` is how closely the fibres share one path, and `knot` is the
// fraction of their length at which they meet.
#include "base/limits.hpp"
#include "felt/nap_size.hpp"
#include "fibres/family.hpp"
#include "outputs/fibre_response.hpp"

namespace feltbake {
namespace {

/// The number of strays grows with the surface's area, up to the area of this many balls.
constexpr double kMaxBalls = 3;
/// The height of a loft fibre's root, which is inside the nap.
constexpr double kLoftRootMm = -0.14;

/// Returns every family. The nap families' heights are for a nap 1 mm thick, because the shaders
/// scale the tile to the real thickness.
std::vector<Family> table(const Config& config, double areaMm2) {
  const NapConfig& nap = config.nap;
  const LoftConfig& loft = config.loft;
  const StraysConfig& strays = config.strays;
  const bool isPile = nap.style == NapStyle::cones;
  // These three are the numbers of roots on the whole surface, which the rows divide up.
  const double napRoots = isPile ? 0 : nap.strands * areaMm2 / square(nap.tileMm);
  const double loftRoots = std::min<double>(loft.perCm2 * areaMm2 / 100, limits::kLoftRoots);
  // Wear and dirt multiply the amount of lint.
  const double lintRoots =
      loftRoots * loft.lint * (1 + 30 * config.wear.amount * std::min(config.wear.dirt, 1.0));
  // This is the surface's area in balls, because the config counts strays per ball.
  const double balls = std::min(areaMm2 / (4 * kPi * square(config.ballRadiusMm)), kMaxBalls);
  // This is the horizontal distance from the root of a leaning cone to its tip.
  const double leanMm = nap.heightMm * portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).sin;
  // Felt blends crimped wool with nearly straight nylon, so the curvature varies widely.
  const RandomRange napCurl = RandomRange{0.6, 1.7} * (1 / nap.curlRadiusMm);
  const RandomRange napWidth = RandomRange{0.7, 1.35} * nap.strandWidthMm;
  const RandomRange loftWidth = RandomRange{0.6, 0.85, 0.12} * nap.strandWidthMm;
  const RandomRange strayWidth = RandomRange{0.7, 1.15} * nap.strandWidthMm;
  const double length = loft.lengthMm;
  const double height = loft.heightMm;
  const double scale = strays.scale;  // The factor on the size of strays.

  // clang-format off
  return {
    // Long fibres that lie tangled throughout the nap, and not only in its opaque bottom layer.
    {.name = "mat", .layer = Layer::nap, .count = 0.58 * napRoots, .widthMm = napWidth, .tone = {0.78, 1.0},
     .shape = {.spanMm = RandomRange{0.64, 1.64} * nap.strandLengthMm, .heightMm = {0, 0, 0.094}, .riseMm = 0.9,
               .curlPerMm = napCurl, .kinksPerMm = 1.25, .stepMm = 0.2}},
    // Cut ends that stand up out of the mat.
    {.name = "mat ends", .layer = Layer::nap, .count = 0.42 * napRoots, .widthMm = napWidth, .tone = {0.78, 1.0},
     .shape = {.spanMm = RandomRange{0.14, 0.34} * nap.strandLengthMm, .heightMm = {0.175, 0.175, 0.147}, .riseMm = 0.9,
               .curlPerMm = napCurl, .kinksPerMm = 1.25, .stepMm = 0.2}},
    // Long pile, which is upright, tapered and combed in one direction.
    {.name = "pile", .layer = Layer::nap, .count = isPile ? nap.cones.perCm2 * areaMm2 / 100 : 0,
     .rooting = Rooting::withLay, .scatterRad = 0.25, .widthMm = RandomRange{0.8, 1.2} * nap.cones.widthMm,
     .tipWidth = 0.08, .tone = {0.8, 1.2},
     .shape = {.spanMm = RandomRange{0.45, 1.25} * leanMm, .heightMm = {1 - nap.cones.lengthSpread, 1}, .rootMm = -0.02,
               .droop = 0.2, .waviness = 0, .curlPerMm = {}, .stepMm = (leanMm + 1) / 9}},

    // Crimped fibres that weave in and out of the nap.
    {.name = "loose", .layer = Layer::loft, .count = 0.3 * loftRoots, .widthMm = loftWidth,
     .shape = {.spanMm = RandomRange{0.35, 1.1} * length, .heightMm = {0.105, 0.105 + 0.2 * height, 0.07 + 0.52 * height},
               .rootMm = kLoftRootMm, .loopFraction = 0.85, .waviness = 0.38,
               .curlPerMm = {1.1, 2.2}, .kinksPerMm = 2.2, .stiffnessPerMm = 1},
     .patchiness = 0.8, .perFluff = 3.4, .perWater = 0.35, .clings = true, .seamCrossingFraction = 0.1},
    // Cut ends that poke out of the nap.
    {.name = "ends", .layer = Layer::loft, .count = 0.5 * loftRoots, .widthMm = loftWidth,
     .shape = {.spanMm = RandomRange{0.12, 0.23} * length, .heightMm = {0.035, 0.035, 0.06 + 0.38 * height}, .rootMm = kLoftRootMm,
               .droop = 0, .waviness = 0.5, .curlPerMm = {1.3}, .kinksPerMm = 1.8, .stiffnessPerMm = 1.2, .stepMm = 0.38},
     .patchiness = 0.6, .perWater = 0.35, .clings = true, .seamCrossingFraction = 0.1},
    // Several long fibres that run together.
    {.name = "wisps", .layer = Layer::loft, .count = 0.002 * loftRoots, .widthMm = loftWidth,
     .shape = {.spanMm = RandomRange{0.7, 1.6} * length, .heightMm = RandomRange{0.9, 2.15} * height, .rootMm = kLoftRootMm,
               .loopFraction = 0.8, .curlPerMm = {1.4}, .kinksPerMm = 1.8, .stiffnessPerMm = 1.2},
     .bunch = {.count = {5, 14}, .coherence = 0.35, .knot = 0.6, .spreadMm = 0.2},
     .patchiness = 1.1, .perFluff = 2, .perWater = 0.35, .clings = true, .seamCrossingFraction = 0.1},
    // Fibres that rise and tangle around one point.
    {.name = "tufts", .layer = Layer::loft, .count = 0.0015 * loftRoots, .scatterRad = 0.5, .widthMm = loftWidth,
     .shape = {.spanMm = RandomRange{0.3, 0.65} * length, .heightMm = RandomRange{0.8, 1.9} * height, .rootMm = kLoftRootMm,
               .loopFraction = 0.55, .waviness = 0.45, .curlPerMm = {1.1}, .kinksPerMm = 1.8, .stiffnessPerMm = 1.2},
     .bunch = {.count = {6, 17}, .coherence = 0.3, .knot = 0.67, .spreadMm = 0.6},
     .patchiness = 1.1, .perFluff = 2, .perWater = 0.35, .clings = true, .seamCrossingFraction = 0.1},
    // The frayed edge of the felt, which hangs over the putty.
    {.name = "fringe", .layer = Layer::loft, .count = 0.06 * loftRoots, .rooting = Rooting::acrossSeam,
     .scatterRad = 1.1, .widthMm = loftWidth,
     .shape = {.spanMm = {0.55, 0.9, 0.55}, .heightMm = RandomRange{0.1, 0.5} * height, .rootMm = kLoftRootMm,
               .droop = 0.3, .waviness = 0.5, .curlPerMm = {1.1}, .kinksPerMm = 1.8, .stiffnessPerMm = 1.2, .stepMm = 0.36},
     .bunch = {.count = {1, 7}, .coherence = 0.3, .spreadMm = 0.2},
     .patchiness = 1.3, .perFluff = 6, .perWater = 0.35},
    // Dark fibres that were caught in the putty before it cured.
    {.name = "trapped", .layer = Layer::loft, .count = 0.008 * loftRoots * loft.lint, .rooting = Rooting::acrossSeam,
     .scatterRad = 0.9, .widthMm = loftWidth,
     .shape = {.spanMm = {1.5, 3, 1}, .heightMm = {0.02}, .rootMm = kLoftRootMm,
               .loopFraction = 1, .waviness = 0.5, .curlPerMm = {0.8}, .kinksPerMm = 1},
     .patchiness = 1.4, .isDebris = true},
    // Threads of lint that the ball has picked up.
    {.name = "lint", .layer = Layer::loft, .count = 0.001 * lintRoots, .scatterRad = kPi, .widthMm = loftWidth,
     .shape = {.spanMm = {1, 1, 1.4}, .heightMm = {0.08 + 0.4 * height}, .rootMm = -0.05,
               .loopFraction = 1, .curlPerMm = {1.4}, .kinksPerMm = 1.8, .stiffnessPerMm = 1.2},
     .patchiness = 0.8, .isDebris = true},
    // Crumbs of grit.
    {.name = "grit", .layer = Layer::loft, .count = 0.0011 * lintRoots, .scatterRad = kPi,
     .widthMm = RandomRange{0.7, 1.6, 1.2} * nap.strandWidthMm,
     .shape = {.spanMm = {0.15, 0.45}, .heightMm = {-0.05, 0.15}, .rootMm = -0.05, .curlPerMm = {1.4}},
     .patchiness = 0.8, .isDebris = true},
    // A crumb or a splinter that is large enough to be noticed.
    {.name = "debris", .layer = Layer::loft, .count = 0.0006 * loftRoots * loft.lint, .scatterRad = kPi, .widthMm = {0.03, 0.05, 0.06},
     .shape = {.spanMm = {0.15, 0.35, 0.2}, .heightMm = {0.05, 0.35}, .rootMm = -0.05, .curlPerMm = {2}, .kinksPerMm = 1.5, .stepMm = 0.15},
     .patchiness = 1.8, .isDebris = true},

    // Low arches that soften the outline.
    {.name = "fuzz", .layer = Layer::strays, .kind = StrandKind::fuzz, .count = strays.fuzz * balls,
     .scatterRad = 0.9, .widthMm = strayWidth,
     .shape = {.spanMm = RandomRange{1, 2.4} * scale, .heightMm = RandomRange{0.28, 0.5, 0.4} * scale, .rootMm = 0.12 * scale,
               .loopFraction = 0.45, .curlPerMm = {1 / scale}, .stepMm = 0.4 * scale},
     .patchiness = 0.3, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kStrayFollowsVigour, .missesInk = kStrayMissesInk},
    // Loops that stand up.
    {.name = "loops", .layer = Layer::strays, .kind = StrandKind::loop, .count = 0.5 * strays.loops * balls,
     .scatterRad = 0.9, .widthMm = strayWidth,
     .shape = {.spanMm = RandomRange{1.6, 2.6, 1.6} * scale, .heightMm = RandomRange{0.25, 0.6, 0.25} * scale, .rootMm = -0.05,
               .loopFraction = 1, .waviness = 0.2, .curlPerMm = {1.4 / scale}, .kinksPerMm = 1.8, .stiffnessPerMm = 0.6, .stepMm = 0.28 * scale},
     .patchiness = 1.2, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kStrayFollowsVigour, .missesInk = kStrayMissesInk},
    // Long fibres that lie loose.
    {.name = "threads", .layer = Layer::strays, .kind = StrandKind::loop, .count = 0.25 * strays.loops * balls,
     .scatterRad = 0.9, .widthMm = strayWidth,
     .shape = {.spanMm = RandomRange{3, 9, 2} * scale, .heightMm = RandomRange{0.2, 0.45, 0.25} * scale, .rootMm = -0.05,
               .loopFraction = 1, .riseMm = 1, .curlPerMm = {1.3 / scale}, .kinksPerMm = 1.8, .stiffnessPerMm = 0.8, .stepMm = 0.35 * scale},
     .patchiness = 1.2, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kStrayFollowsVigour, .missesInk = kStrayMissesInk},
    // Long, kinked fibres that are free at one end.
    {.name = "flyaways", .layer = Layer::strays, .kind = StrandKind::flyaway, .count = strays.flyaways * balls,
     .scatterRad = 0.9, .widthMm = strayWidth * 0.95,
     .shape = {.spanMm = RandomRange{3, 9, 2} * scale, .heightMm = RandomRange{0.4, 2.2, 1.3} * scale, .rootMm = -0.05,
               .droop = 0.6, .waviness = 0.35, .curlPerMm = RandomRange{1, 2.2} * (1 / scale), .kinksPerMm = 0.5 / scale, .stiffnessPerMm = 0.5 / scale,
               .stepMm = 0.15 * scale},
     .patchiness = 1.1, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kStrayFollowsVigour, .missesInk = kStrayMissesInk},
    // A few long hairs that span the whole seam.
    {.name = "bridging hairs", .layer = Layer::strays, .kind = StrandKind::crossing, .count = 0.025 * strays.crossing,
     .rooting = Rooting::acrossSeam, .scatterRad = 0.8, .widthMm = RandomRange{1, 1.5} * nap.strandWidthMm,
     .shape = {.spanMm = {4, 7, 2}, .heightMm = RandomRange{0.35, 0.9} * scale, .rootMm = 0.05, .loopFraction = 0.6,
               .curlPerMm = {0.35, 0.7}, .kinksPerMm = 0.4, .stepMm = 0.3},
     .patchiness = 0.5, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kCrossingFollowsVigour},
    // Hairs that lie low across the putty.
    {.name = "crossing", .layer = Layer::strays, .kind = StrandKind::crossing, .count = 0.6 * strays.crossing,
     .rooting = Rooting::acrossSeam, .scatterRad = 0.75, .widthMm = strayWidth * 0.85,
     .shape = {.spanMm = {0.8, 0.8, 0.95}, .heightMm = RandomRange{0.1, 0.22} * scale, .rootMm = 0.08,
               .curlPerMm = {0.5}, .stepMm = 0.45},
     .patchiness = 0.7, .perFluff = kStrayPerFluff, .perWater = kStrayPerWater,
     .followsVigour = kCrossingFollowsVigour, .missesInk = kStrayMissesInk},
  };
  // clang-format on
}

}  // namespace

std::vector<Family> familiesOf(Layer layer, const Config& config, const Surface& surface) {
  std::vector<Family> families = table(config, surface.facts.areaMm2);
  std::erase_if(families, [&](const Family& family) {
    return family.layer != layer ||
           (family.rooting == Rooting::acrossSeam && surface.seams() == nullptr);
  });
  return families;
}

}  // namespace feltbake
