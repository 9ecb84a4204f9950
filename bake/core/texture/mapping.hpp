// The mappings between texture coordinates and the ball. u increases to the right and v increases
// downward, both from 0 to 1.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "base/enum_names.hpp"
#include "base/vector.hpp"

namespace feltbake {

/// `equirect` (longitude and latitude) and `octahedral` cover a ball. `tile` is a flat swatch that
/// repeats. `mesh` uses a model's UVs; its maps are square, and do not wrap at their edges.
enum class Mapping : std::uint8_t { equirect, octahedral, tile, mesh };
inline Names namesOf(Mapping) {
  return {"equirect", "octahedral", "tile", "mesh"};
}

using Uv = std::array<double, 2>;

inline bool wrapsHorizontally(Mapping mapping) {
  return mapping == Mapping::equirect || mapping == Mapping::tile;
}

inline int mapHeight(Mapping mapping, int width) {
  return mapping == Mapping::equirect ? width / 2 : width;
}

/// Returns the point of the octahedron |x| + |y| + |z| = 1 at (u, v). +Y is at the centre of the
/// map, +X is at the right, +Z is at the bottom, and -Y is at the corners.
inline Vector3d octahedronAt(double u, double v) {
  const double x = 2 * u - 1;
  const double z = 2 * v - 1;
  const double y = 1 - std::abs(x) - std::abs(z);
  if (y >= 0) return {x, y, z};
  return {std::copysign(1 - std::abs(z), x), y, std::copysign(1 - std::abs(x), z)};
}

/// Returns the unit vector at `uv`. `mapping` must be equirect or octahedral.
Vector3d directionAt(Mapping mapping, const Uv& uv);
/// Returns the texture coordinates of `direction`. This is the inverse of directionAt().
Uv uvOf(Mapping mapping, const Vector3d& direction);

/// Writes the surface area of each texel in row `y`, up to a factor that is common to the whole
/// map.
void texelAreas(Mapping mapping, int y, int height, std::span<float> areas);

/// Wraps (x, y), which may lie one texel outside the map, to the texel that is there on the
/// surface.
std::array<int, 2> wrapTexel(Mapping mapping, int x, int y, int width, int height);

}  // namespace feltbake
