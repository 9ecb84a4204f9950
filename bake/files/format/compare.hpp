// Checks a bake against its manifest, and against another bake.
#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns a message for each file that is missing, differs from the manifest or does not decode.
Names verifyBake(const Bake& bake);

/// The difference between two maps, in their own unit, over every channel and layer of level 0.
struct MapDifference {
  bool shapesMatch = true;  ///< False if size or format differs; nothing is then compared.
  double largest = 0;       ///< The largest absolute difference.
  double rms = 0;
  FloatImage image;  ///< The largest difference at each texel, with layers stacked.
};

MapDifference compareMaps(const Texture& a, const Texture& b);

/// Compares two lists of strands (fibres, as polylines). Returns the largest difference in any
/// coordinate or width (in millimetres) or colour channel, or infinity if the strands differ in
/// number, kind or point count.
double compareStrands(const std::vector<Strand>& a, const std::vector<Strand>& b);

}  // namespace feltbake
