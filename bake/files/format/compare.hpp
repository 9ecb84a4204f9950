// Checks a bake against its manifest, and against another bake.
#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns a message for each file that is missing, differs from the manifest or does not decode.
Names verifyBake(const Bake& bake);

/// The difference between two maps, in their own unit, over every channel and layer.
struct MapDifference {
  double largest = 0;  ///< The largest absolute difference.
  double rms = 0;
  FloatImage image;  ///< The largest difference at each texel, with layers stacked.
};

/// Compares level 0 of two textures that have the same shape.
MapDifference compareMaps(const Texture& a, const Texture& b);

/// Compares map `id` of two bakes, in which it must have the same mapping. If the sizes differ, the
/// larger map is reduced to the size of the smaller. A bake that predates the map has its fallback
/// value everywhere.
MapDifference compareMaps(const Bake& a, const Bake& b, MapId id);

/// These two functions return the largest difference between a fibre and its counterpart in the
/// other list, in any coordinate or width (in millimetres) or linear colour channel. If the lists
/// differ in their numbers of fibres or points, a fibre's counterpart is the one whose root is
/// nearest. If the other list is empty, the counterpart is the fibre's own root.
double compareFibres(const std::vector<Strand>& a, const std::vector<Strand>& b);
double compareFibres(const Loft& a, const Loft& b);

/// Returns the largest absolute difference between corresponding material constants.
double compareMaterials(Material a, Material b);

}  // namespace feltbake
