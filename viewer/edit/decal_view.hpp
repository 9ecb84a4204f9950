// Decals as the camera sees them. Pixels count from the middle of the picture, with y up.
#pragma once

#include "studio/camera.hpp"
#include "surface/surface.hpp"

namespace feltbake {

class DecalView {
 public:
  struct Corner {
    Eigen::Vector2f px;
    bool isSeen;
  };
  using Outline = std::vector<Corner>;

  /// `surface` must outlive it.
  DecalView(const Surface& surface, const Settings& settings, Size size, float ballPx);

  /// One for each of its prints. `tallness` is its height over its width.
  [[nodiscard]] std::vector<Outline> outlines(const Decal& decal, double tallness) const;
  /// Which of its prints lies under `px`.
  [[nodiscard]] std::optional<std::size_t> printAt(const Decal& decal, double tallness,
                                                   const Eigen::Vector2f& px) const;
  [[nodiscard]] Eigen::Vector2f centrePx(const Decal& decal, std::size_t print) const;

  /// Slid along the surface until the centre of `print` is as near to `px` as can be seen.
  [[nodiscard]] Decal moved(Decal decal, std::size_t print, const Eigen::Vector2f& px) const;
  /// At `px`, on the panel whose middle is nearer, and upright in the picture.
  [[nodiscard]] Decal placed(Decal decal, const Eigen::Vector2f& px) const;

 private:
  [[nodiscard]] Eigen::Vector3f toWorld(const Direction& vector) const;
  [[nodiscard]] Corner see(const Direction& pointMm, const Direction& normal) const;
  [[nodiscard]] float missPx(const Decal& decal, std::size_t print,
                             const Eigen::Vector2f& px) const;

  const Surface& surface_;
  Eigen::Quaternionf rotation_;
  Camera camera_;
};

}  // namespace feltbake
