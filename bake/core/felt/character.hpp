// No two balls left the factory alike. The ranges are chosen by eye, from photographs.
#pragma once

#include "base/vector.hpp"
#include "felt/noise.hpp"

namespace feltbake {

/// What a seed decides for the whole surface. Each number is a factor about 1.
struct Character {
  explicit Character(std::uint32_t seed) {
    Random random = randomFor(seed, Stream::character);
    const auto between = [&](double low, double high) {
      return static_cast<float>(random.uniform(low, high));
    };
    const float z = between(-1, 1);
    const auto around = portable::sinCos(random.uniform(0, 2 * kPi));
    mouldAxis = {std::sqrt(1 - z * z) * static_cast<float>(around.cos),
                 std::sqrt(1 - z * z) * static_cast<float>(around.sin), z};
    const auto turn = portable::sinCos(random.uniform(0, kPi));
    raising = {static_cast<float>(turn.cos), static_cast<float>(turn.sin)};
    teased = between(0.85, 1.25);
    rippled = between(0.7, 1.5);
    ridge = between(0.8, 1.4);
    porous = between(-0.7, 0.2);
    grimy = between(1, 3);
    ragged = between(0.8, 1.8);
    tan = between(-0.25, 0.6);
    combed = between(0.8, 1.8);
    squeezed = between(0.35, 0.8);
  }

  Vector3f mouldAxis;
  /// The cosine and sine of the turn from the weave to the way that the nap was raised.
  std::array<float, 2> raising{};
  float teased, rippled, combed;
  float squeezed;  ///< below 1, ripples are drawn out along the weave
  float ridge, grimy, ragged;
  float porous, tan;  ///< these two are added: to the noise of the putty's pores, and to its dye
};

}  // namespace feltbake
