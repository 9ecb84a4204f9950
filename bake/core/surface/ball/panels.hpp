// Where the nap tile lies on the two panels: a Mercator projection along each one's long axis.
// It keeps angles, and its poles and its cut fall on the other panel. shaders/panels.glsl is the
// same mapping.
#pragma once

#include "texture/mapping.hpp"

namespace feltbake {

/// Mercator's scale is true where the cosine of the latitude has this value, midway over a panel.
inline constexpr double kPanelScale = 0.85;

class Panels {
 public:
  explicit Panels(double panelTurnRad);

  /// Position on the panel's sheet of felt, in ball radii.
  [[nodiscard]] Uv sheetOf(const Vector3d& direction, bool isFront) const;
  [[nodiscard]] Vector3d directionOf(const Uv& sheet, bool isFront) const;

  /// The half turn that takes each panel to the other.
  [[nodiscard]] Vector3d swap(const Vector3d& direction) const;

  /// Material::panelTurn.
  [[nodiscard]] std::array<float, 2> turnCosSin() const {
    return {static_cast<float>(cos_), static_cast<float>(sin_)};
  }

 private:
  /// Turns about +Z by the panel turn times `sign`.
  [[nodiscard]] Vector3d turn(const Vector3d& direction, double sign) const;

  double cos_;
  double sin_;
};

}  // namespace feltbake
