// Where one level of detail gives way to the next, in the viewer and in every export. Sizes are
// the ball's width on screen, and were chosen by eye.
#pragma once

namespace feltbake {

/// Below this the whole nap is two pixels thick, and the impostor's outline is the smoother.
inline constexpr float kImpostorBelowPx = 112;
/// More layers than one for each so many pixels of the ball would show nothing more.
inline constexpr float kPxPerLayer = 28;

}  // namespace feltbake
