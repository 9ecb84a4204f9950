// Draws the translucent top of the nap (the felt's dense layer of fibres), which forms the outline.
shader_type spatial;
render_mode depth_draw_never;
// These hold the bake's constants, and the vertex, fragment and light functions.
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
