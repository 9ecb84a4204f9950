// The fringe gives a stock material its soft outline, loose fibres and long pile. It consists of
// alpha-blended cards that stand on the mesh, each textured with fibres. The texture has mips, so
// cards do not sparkle as thin strands do.
#pragma once

#include "export/common/pictures.hpp"
#include "export/common/relief_mesh.hpp"

namespace feltbake {

struct Fringe {
  /// The cards, with only positions, normals and UVs. Each has a front and a back face with the
  /// same normals, because both must be lit like the felt under them.
  ReliefMesh cards;
  Bytes png;  ///< The base colour, with the fibres' coverage in alpha.
};

struct FringeBudget {
  std::size_t bytes;      ///< The limit for the cards and their texture together.
  std::size_t cardBytes;  ///< The size of four vertices and four triangles in the export's format.
};

/// The altitude in the nap, from 0 to 1, of the solid mesh under a fringe. The nap below it is
/// almost opaque from the side, so cards that showed it would be solid enough to be seen singly.
inline constexpr float kAltitudeUnderFringe = 0.4F;

/// Returns the fraction of a tier's bytes that the fringe should get.
double fringeByteFraction(const Material& material);

/// Builds the fringe of `mesh`, which must lie at kAltitudeUnderFringe. `withStrays` is false if
/// the export draws the strays in another way. Returns nothing if no card fits.
std::optional<Fringe> buildFringe(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
                                  const FringeBudget& budget, bool withStrays);

}  // namespace feltbake
