#pragma once

#include "studio/lighting.hpp"

namespace feltbake {

/// A light meter. It chooses the exposure and the white balance as a camera would, from the light
/// that falls on the visible side of a ball.
class Meter {
 public:
  explicit Meter(const Lighting& lighting);

  /// Returns the exposure of each colour channel. `toEye` is in the lighting's frame.
  [[nodiscard]] Eigen::Vector3f exposure(const Eigen::Vector3f& toEye) const;

 private:
  struct Reading {
    Eigen::Vector3f normal;
    Eigen::Vector3f light;  ///< The irradiance over π on a surface with this normal.
  };
  std::vector<Reading> readings_;
  float brightest_ = 0;  ///< The largest green value among the readings.
};

}  // namespace feltbake
