#pragma once

#include "studio/lighting.hpp"

namespace feltbake {

/// Sets exposure and white balance as a camera would, from the light on the side of a ball that it
/// sees.
class Meter {
 public:
  explicit Meter(const Lighting& lighting);

  /// For each channel. `toEye` is in the lighting's frame.
  [[nodiscard]] Eigen::Vector3f exposure(const Eigen::Vector3f& toEye) const;

 private:
  struct Reading {
    Eigen::Vector3f normal;
    Eigen::Vector3f light;  ///< irradiance over π
  };
  std::vector<Reading> readings_;
  float brightest_ = 0;
};

}  // namespace feltbake
