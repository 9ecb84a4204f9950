// Draws loose fibres one by one. A Loft holds the polylines of either the loft or the strays.
#pragma once

#include <Eigen/Geometry>

#include <functional>

#include "runtime/gl.hpp"
#include "shading/fibre_places.hpp"

namespace feltbake {

/// Holds fibres as camera-facing ribbons in a single triangle strip. The fibres are grouped by
/// their direction from the object's centre, so that the groups on the far side of a ball can be
/// culled.
class Ribbons {
 public:
  /// Builds the vertices for shaders/strays.vert if `areStrays`, and otherwise for loft.vert.
  /// `livePoints` is empty unless the finish is live. Points of strays that are further than
  /// `outlierRadiusMm` from the centre are kept for outlyingPointsMm().
  Ribbons(const Loft& loft, bool areStrays, std::span<const LiveFibrePoint> livePoints,
          float outlierRadiusMm = 0);

  /// Neighbouring fibres, with the cone that bounds them. The cone's apex is the object's centre.
  struct Group {
    std::size_t firstVertex = 0;
    /// The number of the group's vertices up to the end of each fibre.
    std::vector<std::uint32_t> fibreEnds;
    Eigen::Vector3f axis = Eigen::Vector3f::Zero();
    float spreadRad = 0;      ///< The cone's half-angle.
    float maxDistanceMm = 0;  ///< The distance from the centre to the furthest point.
    /// Whether the fibres stand high above the felt. Among strays, this marks fuzz instead, which
    /// is short but is stored with the maximum height as a tag.
    bool isTall = false;

    /// Returns the angle between the group's axis and `direction`.
    [[nodiscard]] float angleTo(const Eigen::Vector3f& direction) const {
      return std::acos(std::clamp(axis.dot(direction.normalized()), -1.0F, 1.0F));
    }
  };

  /// Draws the first `fraction` of the fibres in each group for which `isVisible` returns true.
  void draw(float fraction, const std::function<bool(const Group&)>& isVisible) const;

  /// Returns the points of strays that stick out furthest, for computing tight bounds on screen.
  [[nodiscard]] const std::vector<Eigen::Vector3f>& outlyingPointsMm() const {
    return outlyingPointsMm_;
  }
  [[nodiscard]] float boundingRadiusMm() const { return boundingRadiusMm_; }
  [[nodiscard]] std::size_t bytes() const { return mesh_.bytes(); }

 private:
  GlMesh mesh_;
  std::vector<Group> groups_;
  std::vector<Eigen::Vector3f> outlyingPointsMm_;
  float boundingRadiusMm_ = 0;
};

}  // namespace feltbake
