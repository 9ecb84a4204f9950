shader_type spatial;
render_mode depth_draw_never;
#include "stages.gdshaderinc"
