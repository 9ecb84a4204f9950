shader_type spatial;
render_mode depth_draw_never;
#include "bake.gdshaderinc"
#include "stages.gdshaderinc"
