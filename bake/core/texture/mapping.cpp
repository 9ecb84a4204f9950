#include "texture/mapping.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/portable_math.hpp"

namespace feltbake {

Vector3d directionAt(Mapping mapping, const Uv& uv) {
  if (mapping == Mapping::octahedral) {
    const Vector3d point = octahedronAt(uv[0], uv[1]);
    return point / length(point);
  }
  const auto azimuth = portable::sinCos(2 * kPi * uv[0]);
  const auto polar = portable::sinCos(kPi * uv[1]);
  return {-azimuth.cos * polar.sin, polar.cos, azimuth.sin * polar.sin};
}

Uv uvOf(Mapping mapping, const Vector3d& direction) {
  const double x = direction.x();
  const double y = direction.y();
  const double z = direction.z();
  if (mapping == Mapping::octahedral) {
    const double sum = std::abs(x) + std::abs(y) + std::abs(z);
    const double right = y >= 0 ? x / sum : std::copysign(1 - std::abs(z) / sum, x);
    const double down = y >= 0 ? z / sum : std::copysign(1 - std::abs(x) / sum, z);
    return {0.5 + 0.5 * right, 0.5 + 0.5 * down};
  }
  const double u = portable::atan2(z, -x) / (2 * kPi);
  return {u < 0 ? u + 1 : u, portable::atan2(std::sqrt(x * x + z * z), y) / kPi};
}

void texelAreas(Mapping mapping, int y, int height, std::span<float> areas) {
  const double v = (y + 0.5) / height;
  if (mapping != Mapping::octahedral) {
    const double area = mapping == Mapping::equirect ? portable::sinCos(kPi * v).sin : 1;
    std::fill(areas.begin(), areas.end(), static_cast<float>(area));
    return;
  }
  const double step = 1 / static_cast<double>(areas.size());
  for (std::size_t x = 0; x < areas.size(); ++x) {
    const Vector3d p = octahedronAt((static_cast<double>(x) + 0.5) * step, v);
    const auto squared = static_cast<float>(dot(p, p));
    // The solid angle of a patch of the octahedron is proportional to 1 / distance³.
    areas[x] = 1 / (squared * std::sqrt(squared));
  }
}

std::array<int, 2> wrapTexel(Mapping mapping, int x, int y, int width, int height) {
  const bool isOutsideX = x < 0 || x >= width;
  const bool isOutsideY = y < 0 || y >= height;
  if (!isOutsideX && !isOutsideY) return {x, y};
  if (mapping == Mapping::tile) return {(x + width) % width, (y + height) % height};
  y = std::clamp(y, 0, height - 1);
  if (mapping == Mapping::mesh) return {std::clamp(x, 0, width - 1), y};
  // Stepping over a pole leads to the opposite longitude, half the map's width away.
  if (mapping == Mapping::equirect) return {(x + width + (isOutsideY ? width / 2 : 0)) % width, y};
  // Each edge of an octahedral map folds onto itself about its middle.
  x = std::clamp(x, 0, width - 1);
  return {isOutsideY ? width - 1 - x : x, isOutsideX ? height - 1 - y : y};
}

}  // namespace feltbake
