// Draws the loft's fibres as ribbons.
shader_type spatial;
render_mode depth_draw_never, cull_disabled;
#define RIBBONS
#define LOFT_RIBBONS
#define SHADE_FRAGMENTS
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
