// The camera, in the object's frame.
#include "common.glsl"

uniform mat4 uClipFromObject;  // [per object]
uniform vec4 uEye;      // [per object] a position (w = 1), or the direction of an orthographic camera (w = 0)
uniform vec2 uPixelMm;  // [per object] a pixel's width is x + y * distance
uniform vec2 uLens;     // [per object] aperture, and distance in focus; (0, 1) for a pinhole

vec3 toEye(vec3 position) { return unitOrZero(uEye.xyz - position * uEye.w); }

// Fibres past the outline face away; they are lit as those on it are.
vec3 faceTo(vec3 N, vec3 V) { return unitOrZero(V - N * min(dot(N, V), 0.0)); }

float pixelMm(vec3 position) { return uPixelMm.x + uPixelMm.y * distance(uEye.xyz, position); }

// The width of what one pixel sees at `position`, with the lens's blur.
float footprintMm(vec3 position) {
  float blurMm = uLens.x * (distance(uEye.xyz, position) / uLens.y - 1.0);
  return length(vec2(pixelMm(position), blurMm));
}

// A slanted surface stretches the footprint one way only; filters take a width between the two.
float slantedFootprintMm(vec3 position, float NoV) {
  const float kMinSquash = 0.02;  // these two are by eye
  const float kLongSideBias = 0.4;  // 0 gives the geometric mean of the two sides, and 1 the longer
  return footprintMm(position) * inversesqrt(mix(kMinSquash, 1.0, NoV * (1.0 - kLongSideBias + kLongSideBias * NoV)));
}

float depthOf(vec3 position) {
  vec4 clip = uClipFromObject * vec4(position, 1.0);
  return 0.5 + 0.5 * clip.z / clip.w;
}
