// Chooses the level of detail: which technique draws the felt, and how many layers and fibres.
#pragma once

#include "runtime/felt_mesh.hpp"
#include "runtime/subject.hpp"
#include "shading/detail_levels.hpp"
#include "shading/quality.hpp"

namespace feltbake {

/// The technique that draws the felt: shells on a mesh, ray marching through a ball's nap, or a
/// textured sphere (an impostor) for a distant ball.
enum class Mode : std::uint8_t { automatic, shells, march, impostor };
/// Returns the enumerators' names on the command line, in order.
inline Names namesOf(Mode) {
  return {"auto", "shells", "march", "impostor"};
}

/// The caller's preferences, from which chooseDetail() works.
struct DetailOptions {
  Quality quality = Quality::high;
  Mode mode = Mode::automatic;
  int shells = kDefaultShells;  ///< The number of shells, for Mode::shells.
  int layers = 0;  ///< The number of nap layers, or 0 to choose it by the size on screen.
  bool allowsStrays = true;
  bool allowsLoft = true;
  float spinRad = 0;  ///< How far a ball rotates while the shutter is open.
};

/// The level of detail that was chosen for one draw.
struct Detail {
  Mode mode = Mode::impostor;  ///< This is never `automatic`.
  int layers = 0;              ///< The number of nap layers above the dense bottom one.
  int shells = 0;              ///< The number of offset copies of the mesh that Mode::shells draws.
  bool hasStrays = false;
  bool hasLoft = false;  ///< Whether the loft is shown at all, by its map or by ribbons.
  Quality quality = Quality::standard;
  float loftFraction = 0;  ///< The fraction of the loft's fibres that are drawn as ribbons.
  float pxPerMm = 0;       ///< The scale on screen at a model's centre, or 0 for another shape.
  float spinRad = 0;  ///< The rotation to blur over. It is 0 if the blur would be too small to see.
};

/// At this level of detail reduction, a ball is an impostor at any size.
inline constexpr int kMaxDetailReduction = 4;

/// Chooses the detail for an object that is `widthPx` wide on screen. Each level of `reduction`,
/// from 0 to kMaxDetailReduction, gives up some detail for speed; it applies only to the automatic
/// mode.
Detail chooseDetail(const DetailOptions& options, const Subject& subject, const GpuBake& bake,
                    const FeltMesh& mesh, float widthPx, int reduction);

}  // namespace feltbake
