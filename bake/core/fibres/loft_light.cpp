// How much of the sky each point of the loft sees. No light's direction comes into it.

#include <Eigen/Geometry>
#include <bit>

#include "base/batch.hpp"
#include "base/threads.hpp"
#include "base/widest.hpp"
#include "fibres/loft.hpp"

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
        const Vector3f middle = (from + to) / 2;
        std::uint8_t& cell = areas_[indexOf(middle.x(), middle.y(), middle.z())];
        cell = static_cast<std::uint8_t>(
            std::min(static_cast<float>(cell) + areaMm2 / kStepMm2 + 0.5F, 255.0F));
      }
      first += count;
    }
  }

  [[nodiscard]] Batch opticalDepths(const Batch3& fromMm, const Batch3& directions) const {
    Batch depths{};
    for (const auto& [awayMm, lengthMm] : kStepsMm) {
      // All the places first, so that many reads wait on memory at once.
      std::array<std::uint32_t, kBatch> indices;
      for (int i = 0; i < kBatch; ++i) {
        indices[i] = indexOf(fromMm[0][i] + directions[0][i] * awayMm,
                             fromMm[1][i] + directions[1][i] * awayMm,
                             fromMm[2][i] + directions[2][i] * awayMm);
      }
      std::array<std::uint8_t, kBatch> areas;
      for (int i = 0; i < kBatch; ++i) areas[i] = areas_[indices[i]];
      const float perStep = lengthMm * (kStepMm2 / (kCellMm * kCellMm * kCellMm));
      for (int i = 0; i < kBatch; ++i) depths[i] += static_cast<float>(areas[i]) * perStep;
    }
    return depths;
  }

 private:
  static constexpr float kStepMm2 = 0.002F;

  [[nodiscard]] std::uint32_t indexOf(float xMm, float yMm, float zMm) const {
    // The offset keeps coordinates positive, so that conversion rounds them all one way.
    const auto cell = [](float mm) {
      return static_cast<std::uint32_t>(static_cast<std::int32_t>(mm * (1 / kCellMm) + 131072));
    };
    return (cell(xMm) + cell(yMm) * 2654435761U + cell(zMm) * 805459861U) & lastIndex_;
  }

  std::vector<std::uint8_t> areas_;
  std::uint32_t lastIndex_ = static_cast<std::uint32_t>(areas_.size() - 1);
};

/// At most a batch of points.
void shade(const FibreGrid& grid, std::span<LoftPoint> points) {
  Batch3 at{};
  Batch3 normals{};
  std::array<Batch3, 2> axes{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const LoftPoint& point = points[i];
    const Vector3f normal = Vector3f(point.normal[0], point.normal[1], point.normal[2]) / 127;
    const Vector3f across = normal.unitOrthogonal();
    const Vector3f along = normal.cross(across);
    for (int c = 0; c < 3; ++c) {
      at[c][i] = point.positionMm[c];
      normals[c][i] = normal[c];
      axes[0][c][i] = across[c];
      axes[1][c][i] = along[c];
    }
  }
  Batch sky{};
  Batch3 opening{};
  for (int side = 0; side < 4; ++side) {
    const Batch3& axis = axes[side / 2];
    const float sign = side % 2 == 0 ? 1 : -1;
    Batch3 directions;
    for (int c = 0; c < 3; ++c) {
      for (int i = 0; i < kBatch; ++i)
        directions[c][i] = 0.6F * normals[c][i] + 0.8F * sign * axis[c][i];
    }
    const Batch depths = grid.opticalDepths(at, directions);
    for (int i = 0; i < kBatch; ++i) {
      const float passes = 1 / (1 + depths[i] * (1 + 0.5F * depths[i]));  // close to exp(-depth)
      sky[i] += passes / 4;
      for (int c = 0; c < 3; ++c) opening[c][i] += axis[c][i] * (sign * passes / 2);
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    LoftPoint& point = points[i];
    point.sky = static_cast<std::uint8_t>(std::rint(static_cast<float>(point.sky) * sky[i]));
    for (int c = 0; c < 3; ++c) {
      point.opening[c] =
          static_cast<std::int8_t>(127 * std::clamp(opening[c][i] / sky[i], -1.0F, 1.0F));
    }
  }
}

}  // namespace

void shadeLoft(Loft& loft) {
  const FibreGrid grid(loft);
  const std::span<LoftPoint> points = loft.points;
  forEachIndex((points.size() + kBatch - 1) / kBatch, [&](std::size_t batch) {
    const std::size_t first = batch * kBatch;
    const std::size_t count = std::min<std::size_t>(kBatch, points.size() - first);
    withWidestVectors([&] { shade(grid, points.subspan(first, count)); });
  });
}

}  // namespace feltbake
