// Maps the nap tile onto the ball's two panels, with a Mercator projection along each panel's long
// axis. The projection is conformal, and its poles and its cut fall on the other panel.
// shaders/panels.glsl implements the same mapping.
//
// `isFront` selects the panel that is centred on +Z (true) or on -Z (false).
#pragma once

#include "texture/mapping.hpp"

namespace feltbake {

/// The cosine of the latitude at which the projection has true scale. That latitude is about
/// halfway between a panel's long axis and its edge.
inline constexpr double kPanelScale = 0.85;

class Panels {
 public:
  explicit Panels(double panelRotationRad);

  /// Returns the position of a unit direction on a panel's flat sheet of felt, in ball radii.
  [[nodiscard]] Uv sheetOf(const Vector3d& direction, bool isFront) const;
  /// Inverts sheetOf().
  [[nodiscard]] Vector3d directionOf(const Uv& sheet, bool isFront) const;

  /// Applies the 180° rotation that maps each panel onto the other.
  [[nodiscard]] Vector3d swap(const Vector3d& direction) const;

  /// Returns the cosine and sine of the panels' rotation about +Z.
  [[nodiscard]] std::array<float, 2> rotationCosSin() const {
    return {static_cast<float>(cos_), static_cast<float>(sin_)};
  }

 private:
  /// Rotates `direction` about +Z by the panels' rotation angle times `sign`.
  [[nodiscard]] Vector3d rotate(const Vector3d& direction, double sign) const;

  double cos_;
  double sin_;
};

}  // namespace feltbake
