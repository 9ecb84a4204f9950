// The kinds of fibre, as physical parameters. families.cpp has the table of them.
#pragma once

#include <string_view>

#include "base/random.hpp"
#include "config/config.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Where a family's fibres end up: drawn into the repeating tile, or in one of the two files of
/// curves.
enum class Layer : std::uint8_t { nap, loft, strays };

/// Where a fibre is rooted, and which way it sets out.
enum class Rooting : std::uint8_t {
  alongLay,    ///< anywhere; either way along the lay, as far as the felt there is combed
  withLay,     ///< anywhere; always the way that the lay points
  acrossSeam,  ///< at the felt's cut edge; toward the seam
};

/// A random value: from `low` to `high`, plus an exponential tail with a mean of `tail`.
struct Spread {
  double low = 0;
  double high = low;
  double tail = 0;

  [[nodiscard]] Spread operator*(double scale) const {
    return {low * scale, high * scale, tail * scale};
  }
  [[nodiscard]] double draw(Random& random) const {
    constexpr double kLongestTail = 6;  // in means; one draw in 400 would be longer
    const double body = random.uniform(low, high);
    return tail > 0 ? body + tail * std::min(random.exponential(), kLongestTail) : body;
  }
};

/// One fibre's path, on flat felt.
struct PathShape {
  Spread spanMm;          ///< how far it runs along the felt
  Spread heightMm;        ///< that it climbs to; see Family::followsVigour
  double rootMm = 0;      ///< the height that it starts at; below 0 is inside the nap
  double loops = 0;       ///< the share that arch back down to that height
  double riseMm = 1e9;    ///< the run over which it climbs, if that is less than all of its span
  double droop = 1;       ///< 0 climbs in a straight line, and 1 levels out
  double weave = 0.33;    ///< how far it waves up and down, against its height
  Spread curlPerMm;       ///< typical curvature, seen from above
  double kinksPerMm = 0;  ///< sharp turns, whose size goes by the curl
  double stiffnessPerMm = 0;  ///< how quickly it springs back to the way that it set out
  double stepMm = 0.3;        ///< between its points, roughly; none has over 160
};

/// Fibres that grow from one root.
struct Bunch {
  Spread count = {1};
  double likeness = 0;  ///< 1 makes them all follow one path
  double knot = 0;      ///< the share of the way along at which they meet
  double spreadMm = 0;  ///< how far apart they are there
};

struct Family {
  std::string_view name;  ///< seeds its random numbers, so other rows can come and go
  Layer layer;
  /// A stray's, in the strand file. Fuzz is drawn only toward the outline; the rest everywhere.
  StrandKind kind = StrandKind::fuzz;
  /// Of roots, on new, dry and even felt. Scale it by a config key, so that users can turn it off.
  double count;
  Rooting rooting = Rooting::alongLay;
  double scatterRad = 0.38;  ///< deviation of its heading
  Spread widthMm;
  double tipWidth = 1;  ///< as a share of the root's; the nap alone draws it
  Spread tone = {1};    ///< how much light a fibre of the nap catches
  PathShape shape;
  Bunch bunch = {};

  // How the loft and the strays answer to the felt that they grow from.
  double patchiness = 0;  ///< deviation of the logarithm of their density
  double perFluff = 0;    ///< how many times more of them full wear brings
  double perWater = 0;    ///< the share that water sticks down, which are not grown
  /// 1 varies in height with the place's vigourOf(): its nap, shag and wear. 0 does not vary.
  double followsVigour = 1;
  bool clings = false;       ///< gathers into the felt's tufts
  double bridges = 1;        ///< the share of loft that may cross the putty; strays all may
  double missesInk = 0.015;  ///< the share that a print leaves bare
  bool isForeign = false;    ///< lint or grit: it gathers with dirt, and has a colour of its own
};

/// Those of one layer that grow on `surface`; for the nap, that is its tile.
std::vector<Family> familiesOf(Layer layer, const Config& config, const Surface& surface);

}  // namespace feltbake
