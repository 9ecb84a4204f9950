// Random variation from one ball to the next. The ranges were tuned by eye against photographs.
#pragma once

#include "base/vector.hpp"
#include "felt/noise.hpp"

namespace feltbake {

/// The random values that a seed chooses once for the whole surface (the ball's "character").
struct SeedVariation {
  explicit SeedVariation(std::uint32_t seed) {
    Random random = randomFor(seed, Stream::character);
    const auto between = [&](double low, double high) {
      return static_cast<float>(random.uniform(low, high));
    };
    // A uniform z and azimuth give a uniformly random direction.
    const float z = between(-1, 1);
    const auto azimuth = portable::sinCos(random.uniform(0, 2 * kPi));
    mouldAxis = {std::sqrt(1 - z * z) * static_cast<float>(azimuth.cos),
                 std::sqrt(1 - z * z) * static_cast<float>(azimuth.sin), z};
    const auto brushAngle = portable::sinCos(random.uniform(0, kPi));
    brushRotation = {static_cast<float>(brushAngle.cos), static_cast<float>(brushAngle.sin)};
    fibreHeightScale = between(0.8, 1.35);
    grainScale = between(0.75, 1.3);
    ridgeScale = between(0.8, 1.4);
    poreBias = between(-0.7, 0.2);
    grimeScale = between(0.8, 2.2);
    raggedScale = between(0.8, 1.8);
    puttyDye = between(-0.25, 0.6);
    alignmentScale = between(0.8, 1.8);
    grainFrequency = between(0.55, 1);
  }

  Vector3f mouldAxis;  ///< The unit normal of the plane in which the mould's halves meet.
  /// The cosine and sine of the angle from the weave to the direction in which the nap was brushed.
  std::array<float, 2> brushRotation{};
  float fibreHeightScale;  ///< A factor on the height of loose fibres.
  float grainScale;        ///< A factor on the amplitude of the grain.
  float alignmentScale;    ///< A factor on the fraction of fibres that follow the lay.
  /// The grain's frequency along the weave, relative to that across it. It is below 1.
  float grainFrequency;
  float ridgeScale;   ///< A factor on seam.ridge.
  float grimeScale;   ///< A factor on seam.grime.
  float raggedScale;  ///< A factor on seam.raggedMm.
  float poreBias;     ///< An offset to the noise that makes the putty's pores.
  /// An offset to the putty's dye mask, which deepens its colour toward tan.
  float puttyDye;
};

}  // namespace feltbake
