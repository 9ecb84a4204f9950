#pragma once

#include <Eigen/Geometry>

#include <functional>

#include "runtime/gl.hpp"
#include "shading/fibre_places.hpp"

namespace feltbake {

/// Fibres as one strip of ribbons, grouped by the way that their felt faces so that the far side is
/// never sent.
class Ribbons {
 public:
  /// For shaders/strays.vert, or else loft.vert. `places` is empty unless the finish is live.
  /// Points past `clearMm` from the centre are tips.
  Ribbons(const Loft& loft, bool areStrays, std::span<const FibrePlace> places, float clearMm = 0);

  struct Group {
    std::size_t firstVertex = 0;
    std::vector<std::uint32_t> ends;  ///< vertices up to the end of each fibre
    Eigen::Vector3f axis = Eigen::Vector3f::Zero();
    float spreadRad = 0;  ///< how far from the axis its fibres lie, seen from the centre
    float topMm = 0;      ///< the furthest of them from the centre
    bool isTall = false;  ///< of strays, that they are fuzz

    /// Returns the angle between the group's axis and `direction`.
    [[nodiscard]] float angleTo(const Eigen::Vector3f& direction) const {
      return std::acos(std::clamp(axis.dot(direction.normalized()), -1.0F, 1.0F));
    }
  };

  /// The first `share` of the fibres in each group that `isWanted`.
  void draw(float share, const std::function<bool(const Group&)>& isWanted) const;

  /// The points of strays that stand clear of the rest.
  [[nodiscard]] const std::vector<Eigen::Vector3f>& tipsMm() const { return tipsMm_; }
  [[nodiscard]] float reachMm() const { return reachMm_; }
  [[nodiscard]] std::size_t bytes() const { return mesh_.bytes(); }

 private:
  GlMesh mesh_;
  std::vector<Group> groups_;
  std::vector<Eigen::Vector3f> tipsMm_;
  float reachMm_ = 0;
};

}  // namespace feltbake
