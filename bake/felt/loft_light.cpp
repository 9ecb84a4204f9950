// How much of the sky each point of the loft sees. No light's direction comes into it.
#include <tbb/parallel_for.h>

#include <Eigen/Geometry>
#include <bit>

#include "felt/loft.hpp"

namespace feltbake {
namespace {

using Eigen::Vector3f;

constexpr float kCellMm = 0.36F;
/// Where along a ray the grid is read, and the length that each reading stands for.
constexpr std::array<std::array<float, 2>, 3> kStepsMm = {
    {{0.36F, 0.4F}, {0.8F, 0.5F}, {1.4F, 0.9F}}};

/// The area that fibres show in each cell of space, in a hash table that lets cells collide.
class FibreGrid {
 public:
  explicit FibreGrid(const Loft& loft)
      : areas_(std::min<std::size_t>(std::bit_ceil(8 * loft.points.size() + 1), 1 << 23)) {
    std::size_t first = 0;
    for (const std::size_t count : loft.pointCounts) {
      for (std::size_t i = first; i + 1 < first + count; ++i) {
        const Vector3f from(loft.points[i].positionMm.data());
        const Vector3f to(loft.points[i + 1].positionMm.data());
        const float areaMm2 =
            (to - from).norm() * static_cast<float>(loft.points[i].width) * kLoftWidthStepMm;
        std::uint8_t& cell = areas_[indexOf((from + to) / 2)];
        cell = static_cast<std::uint8_t>(
            std::min(static_cast<float>(cell) + areaMm2 / kStepMm2 + 0.5F, 255.0F));
      }
      first += count;
    }
  }

  [[nodiscard]] float opticalDepth(const Vector3f& fromMm, const Vector3f& direction) const {
    float depth = 0;
    for (const auto& [awayMm, lengthMm] : kStepsMm)
      depth += static_cast<float>(areas_[indexOf(fromMm + direction * awayMm)]) * lengthMm;
    return depth * (kStepMm2 / (kCellMm * kCellMm * kCellMm));
  }

 private:
  static constexpr float kStepMm2 = 0.002F;

  [[nodiscard]] std::size_t indexOf(const Vector3f& pointMm) const {
    // The offset keeps coordinates positive, so that conversion rounds them all one way.
    const auto cell = [&](int c) {
      return static_cast<std::uint32_t>(pointMm[c] * (1 / kCellMm) + 131072);
    };
    return (cell(0) + cell(1) * 2654435761U + cell(2) * 805459861U) & (areas_.size() - 1);
  }

  std::vector<std::uint8_t> areas_;
};

void shade(const FibreGrid& grid, LoftPoint& point) {
  const Vector3f at(point.positionMm.data());
  const Vector3f normal = Vector3f(point.normal[0], point.normal[1], point.normal[2]) / 127;
  const Vector3f across = normal.unitOrthogonal();
  const Vector3f along = normal.cross(across);
  float sky = 0;
  Vector3f opening = Vector3f::Zero();
  for (const Vector3f& side : std::array<Vector3f, 4>{across, -across, along, -along}) {
    const float depth = grid.opticalDepth(at, 0.6F * normal + 0.8F * side);
    const float passes = 1 / (1 + depth * (1 + 0.5F * depth));  // close to exp(-depth)
    sky += passes / 4;
    opening += side * (passes / 2);
  }
  point.sky = static_cast<std::uint8_t>(std::lround(static_cast<float>(point.sky) * sky));
  for (int c = 0; c < 3; ++c)
    point.opening[c] = static_cast<std::int8_t>(127 * std::clamp(opening[c] / sky, -1.0F, 1.0F));
}

}  // namespace

void shadeLoft(Loft& loft) {
  const FibreGrid grid(loft);
  tbb::parallel_for(std::size_t{0}, loft.points.size(),
                    [&](std::size_t i) { shade(grid, loft.points[i]); });
}

}  // namespace feltbake
