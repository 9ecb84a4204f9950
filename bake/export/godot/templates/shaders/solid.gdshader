shader_type spatial;
#define FLOOR
#include "stages.gdshaderinc"
