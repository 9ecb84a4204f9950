// Draws the opaque cores of the tufts of long pile (upright fibres, as on plush). RIBBONS selects strip
// geometry, PILE_TUFTS makes the strips tufts, PILE_CORES keeps only their opaque pixels, and SHADE_FRAGMENTS
// shades them at each pixel.
shader_type spatial;
render_mode depth_draw_always, cull_disabled;
#define RIBBONS
#define PILE_TUFTS
#define PILE_CORES
#define SHADE_FRAGMENTS
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
