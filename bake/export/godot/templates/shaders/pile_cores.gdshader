// Draws the opaque cores of the tufts of long pile.
shader_type spatial;
render_mode depth_draw_always, cull_disabled;
#define RIBBONS
#define PILE_TUFTS
#define PILE_CORES
#define SHADE_FRAGMENTS
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
