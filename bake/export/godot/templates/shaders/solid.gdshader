// Draws the opaque part of the felt, which FLOOR selects. MODEL means that the felt covers the user's own mesh.
shader_type spatial;
#include "bake.gdshaderinc"
#ifdef MODEL
render_mode cull_disabled;
#endif
#define FLOOR
// This holds the vertex, fragment and light functions.
#include "stages.gdshaderinc"
