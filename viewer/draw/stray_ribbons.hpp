#pragma once

#include <Eigen/Geometry>

#include "gl/gl.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Strays as ribbons for shaders/strays.vert, grouped by where they grow so that most of those that
/// cannot be seen are never sent.
class StrayRibbons {
 public:
  StrayRibbons(const std::vector<Strand>& strands, const Surface& surface);

  /// Those that may show from `eyeMm`, in the ball's frame.
  void draw(const Eigen::Vector3f& eyeMm) const;
  void drawAll() const { mesh_.draw(); }

  [[nodiscard]] std::size_t bytes() const { return mesh_.bytes(); }
  /// The furthest that any reaches from the ball's centre.
  [[nodiscard]] float reachMm() const { return reachMm_; }
  /// The few points that lie further out than fuzzReachMm().
  [[nodiscard]] const std::vector<Eigen::Vector3f>& outliersMm() const { return outliersMm_; }
  [[nodiscard]] float fuzzReachMm() const { return 1.06F * radiusMm_; }

 private:
  struct Group {
    std::size_t firstIndex = 0;
    std::size_t indexCount = 0;
    Eigen::Vector3f axis;
    float rootsRad = 0;  ///< how far from the axis they grow
    float peekRad = 0;   ///< how far behind the outline the axis may lie before none shows
    bool isFuzz = false;
  };

  GlMesh mesh_;
  std::vector<Group> groups_;
  std::vector<Eigen::Vector3f> outliersMm_;
  float radiusMm_;
  float reachMm_ = 0;
};

}  // namespace feltbake
