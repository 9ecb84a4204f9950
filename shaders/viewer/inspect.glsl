// Converts a baked map to false colour. Define SHOW_ARRAY for napLayers, which is an array texture.
#include "material.glsl"

// uInspectedMap is the baked map to display.
#ifdef SHOW_ARRAY
uniform highp sampler2DArray uInspectedMap;
#else
uniform highp sampler2D uInspectedMap;
#endif
// x: the style, from the list below. y: the mip level, or a negative number to choose it automatically.
// z: the array layer. w: the magnitude at which a signed map reaches full colour.
uniform vec4 uInspectOptions;

// The styles. Any other value shows a two-channel direction in red and green.
const float kColorStyle = 0.0;   // The map is a colour, and is shown unchanged.
const float kGreyStyle = 1.0;    // The red channel is shown as grey.
const float kRawRgbStyle = 2.0;  // The three channels hold data, and are shown as their stored values.
const float kSignedStyle = 3.0;  // Negative values are blue, and positive values are orange.

// Returns the fully saturated colour of a hue, where one turn is the whole colour wheel.
vec3 hueOf(float turns) {
  return clamp(abs(fract(turns + vec3(1.0, 2.0 / 3.0, 1.0 / 3.0)) * 6.0 - 3.0) - 1.0, 0.0, 1.0);
}

// Returns the linear colour that displays the map at `uv`. `footprint` is the log2 of the filter width, as a fraction
// of the map's width.
vec3 inspect(vec2 uv, float footprint) {
  float lod = uInspectOptions.y < 0.0 ? footprint + log2(float(textureSize(uInspectedMap, 0).x)) : uInspectOptions.y;
#ifdef SHOW_ARRAY
  vec4 texel = textureLod(uInspectedMap, vec3(uv, uInspectOptions.z), lod);
  // unbias() decodes signed 8-bit values, and angleOf() is atan(y, x).
  vec2 direction = unbias(texel.gb);
  // The hue shows the fibres' direction, and the brightness mixes their coverage and sky visibility.
  vec3 hue = hueOf(angleOf(direction.y, direction.x) / (2.0 * kPi));
  vec3 shown = mix(vec3(1.0), hue, 0.6 * clamp01(length(direction) / max(texel.r, 0.01))) * mix(texel.r, texel.a, 0.6);
#else
  vec4 texel = textureLod(uInspectedMap, uv, lod);
  if (uInspectOptions.x == kColorStyle) return texel.rgb;
  float value = texel.r / uInspectOptions.w;
  vec3 shown = uInspectOptions.x == kGreyStyle     ? texel.rrr
               : uInspectOptions.x == kRawRgbStyle ? texel.rgb
               : uInspectOptions.x == kSignedStyle
                   ? mix(vec3(0.2, 0.2, 0.2), value < 0.0 ? vec3(0.2, 0.55, 1.0) : vec3(1.0, 0.55, 0.15),
                         sqrt(clamp01(abs(value))))
                   : vec3(0.5 + 0.5 * texel.rg, 0.5);
#endif
  // Decoding from sRGB cancels the display's encoding, so the data appears as its own code values.
  return mix(pow((shown + 0.055) / 1.055, vec3(2.4)), shown / 12.92, lessThan(shown, vec3(0.04045)));
}
