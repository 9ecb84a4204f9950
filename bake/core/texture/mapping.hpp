// How texture coordinates lie on the ball. u grows rightward and v downward, both from 0 to 1.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "base/enum_names.hpp"
#include "base/vector.hpp"

namespace feltbake {

/// `mesh` maps are square, and their edges join nothing.
enum class Mapping : std::uint8_t { equirect, octahedral, tile, mesh };
inline Names namesOf(Mapping) {
  return {"equirect", "octahedral", "tile", "mesh"};
}

using Uv = std::array<double, 2>;

inline bool repeatsAcross(Mapping mapping) {
  return mapping == Mapping::equirect || mapping == Mapping::tile;
}

inline int mapHeight(Mapping mapping, int width) {
  return mapping == Mapping::equirect ? width / 2 : width;
}

/// The point of the octahedron |x| + |y| + |z| = 1 at (u, v): +Y in the centre, +X to the right,
/// +Z at the bottom and -Y in the corners.
inline Vector3d octahedronAt(double u, double v) {
  const double x = 2 * u - 1;
  const double z = 2 * v - 1;
  const double y = 1 - std::abs(x) - std::abs(z);
  if (y >= 0) return {x, y, z};
  return {std::copysign(1 - std::abs(z), x), y, std::copysign(1 - std::abs(x), z)};
}

/// Unit vector at `uv`. Not for tiles or meshes.
Vector3d directionAt(Mapping mapping, const Uv& uv);
/// The inverse of directionAt.
Uv uvOf(Mapping mapping, const Vector3d& direction);

/// The area that each texel of row `y` covers, up to a factor common to the whole map.
void texelAreas(Mapping mapping, int y, int height, std::span<float> areas);

/// The texel that neighbours the map at (x, y), which may lie one step outside it.
std::array<int, 2> wrapTexel(Mapping mapping, int x, int y, int width, int height);

}  // namespace feltbake
