// Draws the translucent edges of the tufts of long pile (upright fibres, as on plush). RIBBONS selects
// strip geometry, PILE_TUFTS makes the strips tufts, and SHADE_FRAGMENTS shades them at each pixel.
shader_type spatial;
render_mode depth_draw_never, cull_disabled;
#define RIBBONS
#define PILE_TUFTS
#define SHADE_FRAGMENTS
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
