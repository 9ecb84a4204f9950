// Computes the per-point data that a fibre needs for the live finish and that its file lacks. It
// becomes the attribute aLive in shaders/live_fibre.glsl.
#pragma once

#include "outputs/loft.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The highest lint rank. No finish turns a fibre of this rank into lint.
inline constexpr int kNeverLint = 15;

struct LiveFibrePoint {
  std::array<float, 2> uv;  ///< The UV in the maps.
  float heightMm;           ///< The height above the felt.
  int lintRank;             ///< Fibres with lower ranks turn into lint first.
};

/// Returns only the lint rank of each point. On a ball or a swatch, the shader computes the rest.
/// `fibres` holds the loft or, if `areStrays` is true, the strays in the loft's format.
std::vector<LiveFibrePoint> rankFibresForLint(const Loft& fibres, bool areStrays,
                                              const Config& baked);

/// Returns the full data of each point. `baked` is the config with the bake's own finish. Strays
/// are never lint, and their heights are measured here because their file has none.
std::vector<LiveFibrePoint> computeLiveFibrePoints(const Loft& fibres, bool areStrays,
                                                   const Surface& surface, const Config& baked);

}  // namespace feltbake
