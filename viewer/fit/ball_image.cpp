#include "fit/ball_image.hpp"

#include "base/threads.hpp"

namespace feltbake::fit {
namespace {

/// Returns the focal length in pixels.
float focalPxOf(const Projection& projection) {
  return projection.disc.radius * std::sqrt(square(projection.distanceRadii) - 1);
}

}  // namespace

Plane BallImage::discMask(float radii) const {
  return makePlane(side(), side(), [&](const Vector2f& pixel) {
    return (pixel - outline.centre).norm() < radii * outline.radius ? 1.0F : 0.0F;
  });
}

Vector2f Projection::pixelOf(const Vector3f& point) const {
  return disc.centre +
         Vector2f(point.x(), -point.y()) * (focalPxOf(*this) / (distanceRadii - point.z()));
}

std::optional<Vector3f> Projection::normalAt(const Vector2f& pixel) const {
  const Vector2f offset = pixel - disc.centre;
  const Vector3f ray = Vector3f(offset.x(), -offset.y(), -focalPxOf(*this)).normalized();
  // This is the point of the ray that is nearest to the ball's centre.
  const Vector3f nearest = distanceRadii * (Vector3f::UnitZ() - ray * ray.z());
  if (nearest.squaredNorm() >= 1) return std::nullopt;
  return nearest - ray * std::sqrt(1 - nearest.squaredNorm());
}

Vector3f Projection::toEye(const Vector3f& point) const {
  return (distanceRadii * Vector3f::UnitZ() - point).normalized();
}

Projection projectionOf(const Circle& outline, float distanceRadii) {
  // The nap is half opaque at this height above the nominal sphere. It was measured on renders.
  constexpr float kOutlineHeightMm = 0.45F;
  return {{outline.centre, outline.radius * kBallRadiusMm / (kBallRadiusMm + kOutlineHeightMm)},
          distanceRadii};
}

ColorImage plainFeltOf(const BallImage& image, const Plane& feltMask, float radiusMm,
                       float fraction) {
  // The quantile is found on a coarse grid. A window that holds too little felt is widened.
  constexpr float kCellMm = 1.25F;
  constexpr std::size_t kMinCells = 12;
  const auto cells = static_cast<int>(static_cast<float>(image.side()) / image.pxPerMm() / kCellMm);
  const auto toGrid = [&](const Plane& plane) { return resized(plane, cells, cells); };
  const ColorImage grid = eachChannel(image.color, toGrid);
  const Plane isFelt = toGrid(feltMask);
  const auto feltAround = [&](int centreX, int centreY, int reach) {
    std::vector<Array3f> colors;
    for (int y = std::max(centreY - reach, 0); y <= std::min(centreY + reach, cells - 1); ++y) {
      for (int x = std::max(centreX - reach, 0); x <= std::min(centreX + reach, cells - 1); ++x) {
        if (isFelt(x, y) > 0.8F) colors.emplace_back(grid[0](x, y), grid[1](x, y), grid[2](x, y));
      }
    }
    return colors;
  };
  ColorImage plain = grid;
  forEachRow(cells, [&](int y) {
    for (int x = 0; x < cells; ++x) {
      std::vector<Array3f> colors;
      for (int reach = static_cast<int>(radiusMm / kCellMm);
           colors.size() < kMinCells && reach < 2 * cells; reach += 2)
        colors = feltAround(x, y, reach);
      const Array3f color = quantileColor(colors, fraction);
      for (int c = 0; c < 3; ++c) plain[c](x, y) = color[c];
    }
  });
  return eachChannel(
      plain, [&](const Plane& plane) { return resized(plane, image.side(), image.side()); });
}

}  // namespace feltbake::fit
