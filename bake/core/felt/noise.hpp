#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/batch.hpp"
#include "base/random.hpp"

namespace feltbake {

/// Each use of randomness has its own stream. The numbers are part of what a seed means.
enum class Stream : std::uint8_t {
  wander,
  ragged,
  lumps,
  tufts,
  density,
  mottle,
  layX = 8,
  layY,
  layZ,
  rubbed,
  dirt,
  inkX,
  inkY,
  napFlowX = 16,
  napFlowY,
  napClumps,
  fibres,
  water = 22,
  farWander,
  farRagged,
  bulges,
  farBulges,
  swell,
  pores,
  grime = 30,
  wisps = 32,
  shag,
  character,
  loftOrder = 36,
  lip = 38,
  scuffs,
  specks,
  nicks,
  puckers,
  joins,
};

inline Random randomFor(std::uint32_t seed, Stream stream, std::uint64_t index = 0) {
  return {seed, static_cast<std::uint64_t>(stream), index};
}

struct NoiseSpace {
  std::uint32_t seed = 0;
  double periodMm = 0;  ///< in x and y, for points from 0 to the period; 0 for none
  double texelMm = 0;   ///< detail too fine for such texels fades out
};

/// Some of a batch's points.
struct Picked {
  std::array<std::uint8_t, kBatch> indices;
  int count = 0;

  template <class Test>
  explicit Picked(const Test& isWanted) {
    for (int i = 0; i < kBatch; ++i) {
      indices[count] = static_cast<std::uint8_t>(i);
      count += isWanted(i) ? 1 : 0;
    }
  }
};

/// A sum of octaves of 3D gradient noise.
class Noise {
 public:
  struct Band {
    double cellMm;
    double deviation;  ///< standard deviation that the band adds
  };

  struct Octave {
    std::array<std::array<float, 4>, 3> latticeFromMm;
    std::int32_t period;  ///< in cells; 0 for none
    std::uint32_t seed;
    float amplitude;
    float cellMm;
  };

  Noise(const NoiseSpace& space, Stream stream, std::initializer_list<Band> bands);

  /// Given Sites::rowStepMm, coarse octaves are taken at a few of the points and interpolated, to
  /// about 1% of their deviation.
  [[nodiscard]] Batch operator()(const Batch3& pointsMm, float rowStepMm = 0) const;

  /// Zero at the points that are not picked.
  [[nodiscard]] Batch operator()(const Batch3& pointsMm, const Picked& picked) const;

 private:
  std::vector<Octave> octaves_;
};

/// Adds to the first `count` sums, and to any more that fill a vector.
void addOctave(const Noise::Octave& octave, const Batch3& pointsMm, int count, Batch& sums);

}  // namespace feltbake
