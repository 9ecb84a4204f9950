// No ink is a perfect black or white, so each linear channel c of an image is printed as
// kDarkestInk + kInkRange * c. materialGlsl() gives both values to the shaders, for live prints.
#pragma once

namespace feltbake {

inline constexpr float kDarkestInk = 0.012F;
inline constexpr float kInkRange = 0.93F;

}  // namespace feltbake
