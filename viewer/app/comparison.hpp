// `feltview NEW --compare OLD`, which shows and measures how the look of a bake has changed.
#pragma once

#include "studio/renderer.hpp"

namespace feltbake {

struct Comparison {
  Texture picture;   ///< Before, after and their difference, from each side.
  float deltaE;      ///< The largest colour difference (CIE76) at any place, from any side.
  std::string side;  ///< The side from which it was seen, such as "top left".
};

/// Draws both bakes from the same sides, at the same scale, and compares the images. It replaces
/// those `settings` that frame the subject or put anything around it.
Comparison compareLooks(std::unique_ptr<GpuBake> before, std::unique_ptr<GpuBake> after,
                        Settings settings);

}  // namespace feltbake
