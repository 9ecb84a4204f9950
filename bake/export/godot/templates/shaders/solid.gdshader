// Draws the opaque part of the felt.
shader_type spatial;
#include "bake.gdshaderinc"
#ifdef MODEL
render_mode cull_disabled;
#endif
#define FLOOR
#include "stages.gdshaderinc"
