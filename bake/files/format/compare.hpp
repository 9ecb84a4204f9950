// Checks a bake against its manifest, and against another bake.
#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// What is wrong with each file that is missing, is not what the manifest says, or does not decode.
Names verifyBake(const Bake& bake);

/// In the map's own unit, over every channel and layer of level 0.
struct MapDifference {
  bool shapesMatch = true;
  double largest = 0;
  double rms = 0;
  FloatImage picture;  ///< the largest difference at each texel; layers are stacked
};

MapDifference compareMaps(const Texture& a, const Texture& b);

/// The largest difference in any point, width or colour; infinite if the strands do not pair up.
double compareStrands(const std::vector<Strand>& a, const std::vector<Strand>& b);

}  // namespace feltbake
