// Draws the loft (the short, loose fibres just above the felt) as camera-facing strips, shaded at each pixel.
shader_type spatial;
render_mode depth_draw_never, cull_disabled;
#define RIBBONS
#define LOFT_RIBBONS
#define SHADE_FRAGMENTS
// These hold the bake's constants, and the vertex, fragment and light functions.
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
