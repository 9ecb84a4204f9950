// Draws the translucent edges of the tufts of long pile.
shader_type spatial;
render_mode depth_draw_never, cull_disabled;
#define RIBBONS
#define PILE_TUFTS
#define SHADE_FRAGMENTS
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
