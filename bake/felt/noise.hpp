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
  hue,
  specks,
  layX,
  layY,
  layZ,
  rubbed,
  dirt,
  inkX,
  inkY,
  inkWear,
  napFlowX,
  napFlowY,
  napClumps,
  napStrands,
  strays,
  strayClusters,
  water,
  farWander,
  farRagged,
  bulges,
  farBulges,
  swell,
  pores,
  porePatches,
  grime,
  mould,
  wisps,
  shag,
  character,
  loft,
  loftOrder,
  puttyLines,
  lip,
  scuffs,
};

inline Random randomFor(std::uint32_t seed, Stream stream, std::uint64_t index = 0) {
  return {seed, static_cast<std::uint64_t>(stream), index};
}

struct NoiseSpace {
  std::uint32_t seed = 0;
  double periodMm = 0;  ///< in x and y, for points from 0 to the period; 0 for none
  double texelMm = 0;   ///< detail too fine for such texels fades out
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
    std::int32_t period;
    std::uint32_t seed;
    float amplitude;
  };

  Noise(const NoiseSpace& space, Stream stream, std::initializer_list<Band> bands);

  [[nodiscard]] Batch operator()(const Batch3& pointsMm) const;

 private:
  std::vector<Octave> octaves_;
};

}  // namespace feltbake
