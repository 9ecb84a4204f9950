// Gradient noise, and the random streams that seed it.
//
// A Batch is an array of kBatch floats, one for each point. A Batch3 is indexed [axis][point].
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/batch.hpp"
#include "base/random.hpp"

namespace feltbake {

/// Identifies an independent random stream for each use of randomness. Never renumber the values,
/// because they are hashed with the seed. Most are named after the noise field that they drive.
enum class Stream : std::uint8_t {
  wander,    ///< The slow variation in width of the putty.
  ragged,    ///< The fine roughness of its left edge.
  lumps,     ///< The felt's unevenness in height.
  tufts,     ///< The small clumps of fibres.
  density,   ///< The grain, which varies the nap's height and density.
  mottle,    ///< The broad patches of colour.
  layX = 8,  ///< With layY and layZ, the 3D vector that perturbs the lay.
  layY,
  layZ,
  rubbed,  ///< How quickly each point wears.
  dirt,    ///< The broad patches of dirt on the felt.
  inkX,    ///< With inkY, the displacement of ink that has bled.
  inkY,
  napFlowX = 16,  ///< With napFlowY, the deflection of pile from its combed direction.
  napFlowY,
  napClumps,       ///< The clumps within the nap tile.
  fibres,          ///< The random choices of each root and its fibres.
  water = 22,      ///< The tendency to hold water.
  farRagged = 24,  ///< The two `far` streams shape the putty's other (right) edge.
  bulges,          ///< The places where the putty's left edge bulges into the felt.
  farBulges,
  swell,           ///< The gentle undulation of the putty's surface.
  pores,           ///< The small holes in the putty.
  grime = 30,      ///< The dirt on the putty.
  wisps = 32,      ///< The large clumps of fibres.
  shag,            ///< The broad patches that are shaggy or matted.
  character,       ///< The values of SeedVariation.
  loftOrder = 36,  ///< The shuffle of the loft's fibres.
  lip = 38,        ///< The thickness of the felt's cut edge.
  scuffs,          ///< The smudges of dirt.
  specks,          ///< The small spots of dirt.
  nicks,           ///< The small cuts in the putty.
  puckers,         ///< The wrinkles beside a sewn seam.
  joins,           ///< The places where two runs of putty meet.
  webs,            ///< The fine network along which loose fibres cling to each other.
};

/// Returns the generator for item `index`, such as one fibre, of a stream.
inline Random randomFor(std::uint32_t seed, Stream stream, std::uint64_t index = 0) {
  return {seed, static_cast<std::uint64_t>(stream), index};
}

/// The settings that all noise fields on one surface have in common.
struct NoiseSpace {
  std::uint32_t seed = 0;
  /// The period in x and y, or 0 for none. Points must lie within one period.
  double periodMm = 0;
  double texelMm = 0;  ///< The sample spacing. Finer detail is faded out.
};

/// The indices of the points in a batch that pass a test.
struct BatchSubset {
  std::array<std::uint8_t, kBatch> indices;
  int count = 0;

  template <class Test>
  explicit BatchSubset(const Test& isWanted) {
    for (int i = 0; i < kBatch; ++i) {
      indices[count] = static_cast<std::uint8_t>(i);
      count += isWanted(i) ? 1 : 0;
    }
  }
};

/// A sum of octaves of 3D gradient noise.
class Noise {
 public:
  /// Describes one octave to the constructor.
  struct Band {
    double cellMm;     ///< The size of a lattice cell.
    double deviation;  ///< The standard deviation that the octave contributes.
  };

  /// One octave, in the form that addOctave() evaluates.
  struct Octave {
    /// An affine transform to lattice coordinates.
    std::array<std::array<float, 4>, 3> latticeFromMm;
    std::int32_t period;  ///< The period in cells, or 0 for none.
    std::uint32_t seed;
    float amplitude;
    float cellMm;
  };

  Noise(const NoiseSpace& space, Stream stream, std::initializer_list<Band> bands);

  /// Returns the noise at each point. If `rowStepMm` (see Sites::rowStepMm) is positive, coarse
  /// octaves are interpolated from a few points, with an error of about 1% of their deviation.
  [[nodiscard]] Batch operator()(const Batch3& pointsMm, float rowStepMm = 0) const;

  /// Returns the noise at the points in `picked`, and zero at the other points.
  [[nodiscard]] Batch operator()(const Batch3& pointsMm, const BatchSubset& picked) const;

 private:
  std::vector<Octave> octaves_;
};

/// Adds one octave to the first `count` sums. `count` is rounded up to a whole SIMD vector.
void addOctave(const Noise::Octave& octave, const Batch3& pointsMm, int count, Batch& sums);

}  // namespace feltbake
