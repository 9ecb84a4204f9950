// A baked map in false colour. SHOW_ARRAY is for napLayers.
#include "material.glsl"

#ifdef SHOW_ARRAY
uniform highp sampler2DArray uShown;
#else
uniform highp sampler2D uShown;
#endif
uniform vec4 uShow;  // style, mip level (below 0 to filter as usual), layer, and the range of a signed map

vec3 hueOf(float turns) { return clamp(abs(fract(turns + vec3(1.0, 2.0 / 3.0, 1.0 / 3.0)) * 6.0 - 3.0) - 1.0, 0.0, 1.0); }

// Linear. `footprint` is as for reliefAt().
vec3 inspect(vec2 uv, float footprint) {
  float lod = uShow.y < 0.0 ? footprint + log2(float(textureSize(uShown, 0).x)) : uShow.y;
#ifdef SHOW_ARRAY
  vec4 texel = textureLod(uShown, vec3(uv, uShow.z), lod);
  vec2 direction = unbias(texel.gb);
  vec3 hue = hueOf(angleOf(direction.y, direction.x) / (2.0 * kPi));
  vec3 shown = mix(vec3(1.0), hue, 0.6 * clamp01(length(direction) / max(texel.r, 0.01))) * mix(texel.r, texel.a, 0.6);
#else
  vec4 texel = textureLod(uShown, uv, lod);
  if (uShow.x == 0.0) return texel.rgb;  // colour
  float value = texel.r / uShow.w;
  vec3 shown = uShow.x == 1.0   ? texel.rrr
               : uShow.x == 2.0 ? texel.rgb
               : uShow.x == 3.0 ? mix(vec3(0.2, 0.2, 0.2), value < 0.0 ? vec3(0.2, 0.55, 1.0) : vec3(1.0, 0.55, 0.15), sqrt(clamp01(abs(value))))
                                : vec3(0.5 + 0.5 * texel.rg, 0.5);
#endif
  // Undoes the display's encoding, so that data shows as its own code values.
  return mix(pow((shown + 0.055) / 1.055, vec3(2.4)), shown / 12.92, lessThan(shown, vec3(0.04045)));
}
