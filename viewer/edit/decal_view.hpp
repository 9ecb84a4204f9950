// Projects decals into the viewport, so that the editor can outline, pick and drag them.
#pragma once

#include "studio/camera.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Maps between decals and the screen, for one camera and one rotation of the surface. A decal can
/// appear more than once, such as on both panels of a ball, and each appearance is called a print.
/// Screen positions are in pixels from the image's centre, with y up.
class DecalView {
 public:
  struct OutlinePoint {
    Eigen::Vector2f px;
    bool isVisible;  ///< Whether the surface at this point faces the camera.
  };
  using Outline = std::vector<OutlinePoint>;

  /// Keeps a reference to `surface`, which must outlive this object. `ballPx` is the ball's
  /// diameter in pixels.
  DecalView(const Surface& surface, const Settings& settings, Size size, float ballPx);

  /// Returns a closed polygon for each print of the decal. `heightOverWidth` gives its shape.
  [[nodiscard]] std::vector<Outline> outlines(const Decal& decal, double heightOverWidth) const;
  /// Returns the index of the decal's print that is visible at `px`, if there is one.
  [[nodiscard]] std::optional<std::size_t> printAt(const Decal& decal, double heightOverWidth,
                                                   const Eigen::Vector2f& px) const;
  [[nodiscard]] Eigen::Vector2f centrePx(const Decal& decal, std::size_t print) const;

  /// Returns the decal slid along the surface until the centre of `print` is at the visible point
  /// nearest to `px`.
  [[nodiscard]] Decal moved(Decal decal, std::size_t print, const Eigen::Vector2f& px) const;
  /// Returns the decal centred at `px`, on the ball's felt panel whose centre is nearer, and
  /// rotated to be upright on screen.
  [[nodiscard]] Decal placed(Decal decal, const Eigen::Vector2f& px) const;

 private:
  [[nodiscard]] Eigen::Vector3f toWorld(const Vector3d& vector) const;
  [[nodiscard]] OutlinePoint project(const Vector3d& pointMm, const Vector3d& normal) const;
  /// Returns the distance from the centre of `print` to `px`, or a huge value if that centre is
  /// hidden or the decal's position is out of range.
  [[nodiscard]] float distancePx(const Decal& decal, std::size_t print,
                                 const Eigen::Vector2f& px) const;

  const Surface& surface_;
  Eigen::Quaternionf rotation_;
  Camera camera_;
};

}  // namespace feltbake
