// Describes a family of fibres: a population with one statistical shape and one response to the
// felt. families.cpp has the table of families.
//
// Lengths and heights are in millimetres, except that the nap's heights are fractions of its
// thickness.
#pragma once

#include <string_view>

#include "base/random.hpp"
#include "config/config.hpp"
#include "outputs/fibre_response.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The output that a family's fibres go to: the repeating nap tile, the loft file or the strand
/// file.
enum class Layer : std::uint8_t { nap, loft, strays };

/// Where a fibre is rooted, and its initial direction.
enum class Rooting : std::uint8_t {
  alongLay,    ///< Anywhere. On combed felt, it points along the lay in either direction.
  withLay,     ///< Anywhere. It always points in the direction of the lay.
  acrossSeam,  ///< At the felt's cut edge. It points toward the seam.
};

/// A random distribution: a uniform value from `low` to `high`, plus an exponential value whose
/// mean is `tail`.
struct RandomRange {
  double low = 0;
  double high = low;
  double tail = 0;

  [[nodiscard]] RandomRange operator*(double scale) const {
    return {low * scale, high * scale, tail * scale};
  }
  [[nodiscard]] double draw(Random& random) const {
    // The limit is in multiples of `tail`. One draw in 400 would be longer.
    constexpr double kMaxTail = 6;
    const double body = random.uniform(low, high);
    return tail > 0 ? body + tail * std::min(random.exponential(), kMaxTail) : body;
  }
};

/// The shape of one fibre's path on flat felt. walk() generates a path from these parameters.
struct PathShape {
  RandomRange spanMm;       ///< The horizontal length along the path.
  RandomRange heightMm;     ///< The height of the tip, or of the top of a loop.
  double rootMm = 0;        ///< The height of the root; negative is inside the nap.
  double loopFraction = 0;  ///< The fraction of fibres that arch back down to `rootMm`.
  /// The horizontal length of the climb, if shorter than the span. The default means no limit.
  double riseMm = 1e9;
  double droop = 1;           ///< 0 climbs in a straight line, and 1 levels out at the top.
  double waviness = 0.33;     ///< The amplitude of vertical waves, relative to the height.
  RandomRange curlPerMm;      ///< The typical curvature, seen from above.
  double kinksPerMm = 0;      ///< The rate of sharp turns, whose angle scales with the curvature.
  double stiffnessPerMm = 0;  ///< How quickly the fibre returns to its initial heading.
  /// The approximate spacing of points. A fibre that would need over 160 steps takes longer ones.
  double stepMm = 0.3;
};

/// Describes a group of fibres that grow from one root.
struct Bunch {
  RandomRange count = {1};  ///< The number of fibres.
  double coherence = 0;     ///< 0 gives independent paths, and 1 makes them all follow one path.
  double knot = 0;          ///< Where the fibres meet, as a fraction of their length.
  double spreadMm = 0;      ///< The standard deviation of their offsets at the knot.
};

struct Family {
  /// Seeds the family's random numbers, so that editing other rows does not affect it.
  std::string_view name;
  Layer layer;
  /// The kind that a stray has in the strand file. Fuzz is drawn only near the silhouette, and the
  /// other kinds are drawn everywhere.
  StrandKind kind = StrandKind::fuzz;
  /// The number of roots on new, dry, even felt. Make it proportional to a config key, so that
  /// users can turn the family off.
  double count;
  Rooting rooting = Rooting::alongLay;
  double scatterRad = 0.38;  ///< The standard deviation of the initial heading.
  RandomRange widthMm;       ///< A fibre's thickness.
  double tipWidth = 1;       ///< The tip's width relative to the root's. Only the nap uses this.
  RandomRange tone = {1};    ///< The relative brightness. Only the nap uses this.
  PathShape shape;
  Bunch bunch = {};

  // The remaining fields say how the loft and the strays respond to the felt at their roots.
  double patchiness = 0;  ///< The standard deviation of the logarithm of the density.
  double perFluff = 0;    ///< The extra fibres on fully fluffed felt, as a multiple of `count`.
  double perWater = 0;    ///< The fraction of fibres that soaking flattens, which are not grown.
  /// The exponent on the local vigour, which scales a fibre's height by the nap's thickness, shag
  /// and wear. 1 applies the vigour in full, and 0 ignores it.
  double followsVigour = 1;
  bool clings = false;                ///< Whether the fibres gather into the felt's tufts.
  double seamCrossingFraction = 1;    ///< The fraction of fibres that may cross the putty.
  double missesInk = kLoftMissesInk;  ///< The fraction of fibres that a print leaves without ink.
  /// Whether this is lint or grit, which increases with dirt and has its own colour.
  bool isDebris = false;
};

/// Returns the families of `layer` that grow on `surface`. For the nap, `surface` is the tile.
std::vector<Family> familiesOf(Layer layer, const Config& config, const Surface& surface);

}  // namespace feltbake
