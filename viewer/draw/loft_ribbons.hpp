#pragma once

#include <Eigen/Geometry>

#include <functional>

#include "gl/gl.hpp"
#include "outputs/loft.hpp"

namespace feltbake {

/// The loft as one strip of ribbons for shaders/loft.vert, grouped by the way that its felt faces
/// so that the far side is never sent.
class LoftRibbons {
 public:
  explicit LoftRibbons(const Loft& loft);

  struct Group {
    std::size_t firstVertex = 0;
    std::vector<std::uint32_t> ends;  ///< vertices up to the end of each fibre
    Eigen::Vector3f axis = Eigen::Vector3f::Zero();
    float spreadRad = 0;  ///< how far from the axis its fibres lie, seen from the centre
    float topMm = 0;      ///< the furthest of them from the centre
    bool isTall = false;
  };

  /// The first `share` of the fibres in each group that `isWanted`.
  void draw(float share, const std::function<bool(const Group&)>& isWanted) const;

  [[nodiscard]] bool isEmpty() const { return groups_.empty(); }
  [[nodiscard]] float reachMm() const { return reachMm_; }
  [[nodiscard]] std::size_t bytes() const { return mesh_.bytes(); }

 private:
  GlMesh mesh_;
  std::vector<Group> groups_;
  float reachMm_ = 0;
};

}  // namespace feltbake
